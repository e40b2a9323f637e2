import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatNumber } from '@oseen/view/internal';
import { colorScale } from '../src/color-scale.js';
import { formatTicks } from '../src/numbers.js';

const parse = (text: string) => Number(text.replaceAll(',', '').replaceAll('−', '-'));
const ramp = (low: number, high: number) => Array.from({ length: 1001 }, (_, i) => low + ((high - low) * i) / 1000);

describe('formatNumber', () => {
  it.each([
    [0.1 + 0.2, '0.3000'],
    [-0, '0'],
    [1234567, '1,234,567'],
    [-13332.24, '−13,332'],
    [9.99996, '10.00'],
    [3.2e-7, '3.2e−7'],
    [1e20, '1e20'],
    [NaN, 'NaN'],
    [-Infinity, '−∞'],
  ])('shows %d as %s', (value, text) => expect(formatNumber(value)).toBe(text));

  it('keeps four digits at any magnitude', () => {
    fc.assert(
      fc.property(fc.double({ min: -1e300, max: 1e300, noNaN: true }), (value) => {
        expect(Math.abs(parse(formatNumber(value)) - value)).toBeLessThanOrEqual(5.001e-4 * Math.abs(value));
      }),
    );
  });
});

describe('colorScale', () => {
  it('spans a smooth field, with round ticks', () => {
    const scale = colorScale({ values: ramp(1e-17, 0.9999) });
    expect(scale).toMatchObject({ kind: 'sequential', low: 1e-17, high: 0.9999 });
    expect(formatTicks(scale.ticks)).toEqual(['0', '0.2', '0.4', '0.6', '0.8', '1.0']);
  });

  it('clips only the end that has outliers, and keeps the extremes', () => {
    const scale = colorScale({ values: [...ramp(0, 1), 50, 1e6] });
    expect(scale).toMatchObject({ low: 0, max: 1e6 });
    expect(scale.high).toBeCloseTo(1, 1);
  });

  it('does not clip away the only values that differ', () => {
    expect(colorScale({ values: [...ramp(0, 0), 7] })).toMatchObject({ kind: 'sequential', low: 0, high: 7 });
  });

  it('centres a signed field on zero', () => {
    expect(colorScale({ values: ramp(-1, 3), signed: true })).toMatchObject({ kind: 'diverging', low: -3, high: 3 });
  });

  it('knows constant fields and missing values', () => {
    expect(colorScale({ values: [5, 5 + 1e-15, NaN] })).toMatchObject({ kind: 'constant', missing: 1 });
    expect(colorScale({ values: [NaN, Infinity] })).toMatchObject({ kind: 'empty', missing: 2 });
  });

  it('labels its ticks truly, whatever the unit and the mean', () => {
    const power = fc.integer({ min: -30, max: 30 });
    fc.assert(
      fc.property(power, fc.integer({ min: -1e6, max: 1e6 }), fc.integer({ min: 1, max: 999 }), (p, start, width) => {
        const { ticks } = colorScale({ values: ramp(start * 10 ** p, (start + width) * 10 ** p) });
        expect(ticks.length).toBeGreaterThanOrEqual(3);
        formatTicks(ticks).forEach((label, k) =>
          expect((parse(label) - ticks[k]) / (width * 10 ** p)).toBeCloseTo(0, 6),
        );
      }),
    );
  });
});
