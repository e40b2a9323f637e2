import { cycleChange, harmonicsOf, periodicWaveform, reynoldsNumber, womersleyNumber } from '@oseen/hemodynamics';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

const sampled = (f: (t: number) => number, times: number[]) => ({ times, values: times.map(f) });
const steps = (n: number, span: number) => Array.from({ length: n + 1 }, (_, k) => (span * k) / n);
const pulse = (t: number) => 3 + 2 * Math.cos(Math.PI * t) - Math.sin(3 * Math.PI * t);

describe('periodicWaveform', () => {
  const triangle = { times: [5, 5.25, 6], values: [0, 4, 0] };

  it('repeats straight lines from its first sample, also before t = 0', () => {
    const { at, ...rest } = periodicWaveform(triangle);
    expect(rest).toEqual({ period: 1, mean: 2, min: 0, max: 4 });
    expect([0.125, 7.625, -0.75].map(at)).toEqual([2, 2, 4]);
  });

  it('takes a mean, of either sign, and a period', () => {
    expect(periodicWaveform(triangle, { mean: -6, period: 2 }).at(0.5)).toBe(-12);
    expect(() => periodicWaveform(sampled(Math.sin, steps(8, 2 * Math.PI)), { mean: 1 })).toThrow(/mean is zero/);
  });

  it('recovers a trigonometric polynomial from even samples, and converges on uneven ones', () => {
    const error = (times: number[]) => {
      const { at } = periodicWaveform(sampled(pulse, times), { interpolation: 'fourier' });
      return Math.max(...steps(77, 5).map((t) => Math.abs(at(t) - pulse(t))));
    };
    const uneven = (n: number) => steps(n, 2).map((t) => t + 0.1 * Math.sin(Math.PI * t));
    expect(error(steps(7, 2))).toBeLessThan(1e-13);
    expect(error(uneven(40)) / error(uneven(80))).toBeGreaterThan(3.5);
  });

  it('passes through any even samples, and keeps their mean when it closes the ends', () => {
    const lists = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 3, maxLength: 30 });
    fc.assert(
      fc.property(lists, fc.constantFrom('linear', 'fourier'), (values, interpolation) => {
        const n = values.length - 1;
        const { at, mean } = periodicWaveform({ times: steps(n, n), values }, { interpolation });
        for (let k = 1; k < n; k++) expect(at(k)).toBeCloseTo(values[k], 9);
        expect(mean * n).toBeCloseTo(values.reduce((a, b) => a + b) - (values[0] + values[n]) / 2, 9);
      }),
    );
  });

  it('keeps only the modes that are asked for, and reports a jump', () => {
    const { min, max } = periodicWaveform(sampled(pulse, steps(16, 2)), { interpolation: 'fourier', modes: 2 });
    expect(Math.hypot(min - 1, max - 5)).toBeLessThan(1e-12);
    const notices: string[] = [];
    periodicWaveform({ times: [0, 1, 2], values: [1, 5, 2] }, { onNotice: (notice) => notices.push(notice) });
    expect(notices).toEqual([expect.stringMatching(/starts at 1 and ends at 2.*1.5/)]);
  });

  it('refuses broken samples', () => {
    expect(() => periodicWaveform({ times: [0, 1, 1], values: [1, 2, 3] })).toThrow(/sample 3/);
    expect(() => periodicWaveform({ times: [0, 1], values: [1, NaN] })).toThrow(/Sample 2/);
  });
});

it('finds the harmonics of a function', () => {
  const found = harmonicsOf(pulse, 2, 3).amplitudes.flatMap(({ re, im }) => [re, im]);
  [3, 0, 2, 0, 0, 0, 0, 1].forEach((value, k) => expect(found[k]).toBeCloseTo(value, 12));
});

it('measures the change from cycle to cycle', () => {
  const drifting = (t: number) => Math.cos(2 * Math.PI * t) + t;
  expect(cycleChange(sampled(drifting, steps(40, 2).slice(1)), 1)).toBeCloseTo(1 / 3, 12);
  expect(cycleChange(sampled(drifting, steps(30, 1.5)), 1)).toBeUndefined();
  expect(cycleChange(sampled(pulse, steps(60, 6)), 2)).toBeLessThan(1e-13);
  expect(
    cycleChange(
      sampled(() => 0, steps(60, 6)),
      2,
    ),
  ).toBe(0);
});

it('gives the Reynolds and Womersley numbers of a pipe', () => {
  const pipe = { area: 4 * Math.PI, dimension: 3, density: 2, viscosity: 0.5 } as const;
  expect(reynoldsNumber({ ...pipe, flow: -12 * Math.PI })).toBeCloseTo(48, 12);
  expect(womersleyNumber({ ...pipe, period: 2 * Math.PI })).toBeCloseTo(4, 12);
});
