import { coronaryOutlet, rcrOutlet, tuneRcr, waveformOf, type Tuning } from '@oseen/hemodynamics';
import { describe, expect, it } from 'vitest';

// In mmHg, mL and s.
const period = 0.9;
const inflow = (t: number) => 480 * Math.max(0, Math.sin((2 * Math.PI * t) / period)) ** 3;
const targets = { inflow, period, systolic: 120, diastolic: 80, fractions: { arm: 0.2, body: 0.8 }, distalPressure: 4 };
const names = ['arm', 'body'] as const;

/** One cycle by backward Euler, of a trunk with inertia and two branches with inertia and resistance. */
function simulate({ values, circulation }: Tuning, vessel: number, flows: number[]) {
  const [trunk, inertances, resistances] = [
    0.002 * vessel,
    [0.02 * vessel, 0.001 * vessel],
    [0.4 * vessel, 0.01 * vessel],
  ];
  const times = Array.from({ length: 500 }, (_, k) => ((k + 1) * period) / 500);
  const alpha = 1 / times[0];
  const states = names.map((name) => circulation.outlets[name].state(0));
  const record = () => ({ flow: new Array<number>(), pressure: new Array<number>() });
  const outlets = { arm: record(), body: record() };
  const inletPressure = times.map((t) => {
    const responses = names.map((name, j) =>
      rcrOutlet(values[name]).respond(
        t,
        alpha,
        states[j].map((y) => alpha * y),
      ),
    );
    const R = responses.map(({ resistance }, j) => resistance + resistances[j] + alpha * inertances[j]);
    const p = responses.map(({ pressure }, j) => pressure - alpha * inertances[j] * flows[j]);
    const fork = (inflow(t) + p[0] / R[0] + p[1] / R[1]) / (1 / R[0] + 1 / R[1]);
    const before = flows[0] + flows[1];
    responses.forEach(({ pressure, resistance, state }, j) => {
      flows[j] = (fork - p[j]) / R[j];
      states[j] = state(flows[j]);
      outlets[names[j]].flow.push(flows[j]);
      outlets[names[j]].pressure.push(pressure + resistance * flows[j]);
    });
    return fork + trunk * alpha * (inflow(t) - before);
  });
  const miss = Math.max(Math.abs(Math.max(...inletPressure) - 120), Math.abs(Math.min(...inletPressure) - 80));
  const [arm, body] = names.map((name) => outlets[name].flow.reduce((a, b) => a + b));
  return { recorded: { times, inletPressure, outlets }, miss, share: arm / (arm + body) };
}

describe('tuneRcr', () => {
  it.each([undefined, 0.03])('meets the targets in its first cycle, with a proximal share of %s', (proximalShare) => {
    const { miss, share } = simulate(tuneRcr({ ...targets, proximalShare }), 0, [0, 0]);
    expect(miss).toBeLessThan(0.2);
    expect(share).toBeCloseTo(0.2, 6);
  });

  it('learns the inertia and resistance of a vessel from its cycles', () => {
    const flows = [0, 0];
    const next = ({ recorded }: ReturnType<typeof simulate>) => simulate(tuneRcr({ ...targets, recorded }), 1, flows);
    const first = simulate(tuneRcr(targets), 1, flows);
    const third = next(next(first));
    expect(first.miss).toBeGreaterThan(2);
    expect(third.miss).toBeLessThan(0.3);
    expect(third.share).toBeCloseTo(0.2, 3);
  });

  it('does not depend on the units', () => {
    const [usual, si] = [
      tuneRcr(targets),
      tuneRcr({ ...targets, inflow: (t) => 1e-6 * inflow(t), systolic: 12000, diastolic: 8000, distalPressure: 400 }),
    ].map(({ values }) => values.arm);
    expect(si.proximal / usual.proximal / 1e8).toBeCloseTo(1, 5);
    expect((si.capacitance / usual.capacitance) * 1e8).toBeCloseTo(1, 5);
  });

  it('tunes beside an outlet that is given', () => {
    const bed = { arterial: 8, arterialCapacitance: 0.002, microvascular: 13, myocardialCapacitance: 0.02, venous: 4 };
    const others = { heart: coronaryOutlet({ ...bed, myocardialPressure: (t) => inflow(t) / 4 }) };
    const { pressure, outlets } = tuneRcr({ ...targets, others }).circulation;
    expect(waveformOf(pressure, period)).toMatchObject({ min: expect.closeTo(80, 1), max: expect.closeTo(120, 1) });
    expect(waveformOf(outlets.body.flow, period).mean / waveformOf(outlets.arm.flow, period).mean).toBeCloseTo(4, 8);
  });

  it('says why a target is out of reach', () => {
    expect(() => tuneRcr({ ...targets, inflow: () => 90 })).toThrow(/Even without compliance/);
    expect(() => tuneRcr({ ...targets, inflow: () => -90 })).toThrow(/positive mean inflow/);
    expect(() => tuneRcr({ ...targets, diastolic: 130 })).toThrow(/must exceed/);
    expect(() => tuneRcr({ ...targets, proximalShare: 0.3 })).toThrow(/lower "proximalShare"/);
    const { recorded } = simulate(tuneRcr(targets), 4, [0, 0]);
    expect(tuneRcr({ ...targets, recorded }).excess).toBeGreaterThan(1.1);
  });
});
