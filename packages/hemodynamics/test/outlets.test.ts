import {
  coronaryOutlet,
  flowSplit,
  periodicCirculation,
  periodicState,
  rcrOutlet,
  resistanceOutlet,
  stateAtPressure,
} from '@oseen/hemodynamics';
import { maxDifference } from '@oseen/tools/testing';
import { describe, expect, it } from 'vitest';

const flow = (t: number) => 1 + 2 * Math.sin(2 * Math.PI * t);
const squeeze = (t: number) => 9 * Math.cos(Math.PI * t) ** 4;
const vein = (t: number) => 1 + Math.sin(4 * Math.PI * t);
const bed = { arterial: 2, arterialCapacitance: 0.05, microvascular: 3, myocardialCapacitance: 0.3, venous: 1.5 };
const coronary = coronaryOutlet({ ...bed, myocardialPressure: squeeze, distalPressure: vein });
const rcr = rcrOutlet({ proximal: 1, capacitance: 0.1, distal: 8, distalPressure: 2 });

/** The coronary equations as they are published. */
function rates(t: number, [first, second]: Float64Array, Q: number) {
  const between = (first - second - squeeze(t)) / bed.microvascular;
  const out = (second + squeeze(t) - vein(t)) / bed.venous;
  return [(Q - between) / bed.arterialCapacitance, (between - out) / bed.myocardialCapacitance];
}

describe('circuits', () => {
  it('are resistances in steady flow', () => {
    const steady = (outlet: typeof rcr) => outlet.respond(0, 0, new Float64Array(outlet.size));
    expect(steady(resistanceOutlet({ resistance: 4, distalPressure: vein }))).toMatchObject({
      pressure: 1,
      resistance: 4,
    });
    expect(steady(rcr)).toMatchObject({ pressure: 2, resistance: 9 });
    expect(steady(coronary)).toMatchObject({ pressure: 1, resistance: 6.5 });
    expect(maxDifference(stateAtPressure(coronary, 10), steady(coronary).state(2))).toBeLessThan(1e-14);
  });

  it('solve the coronary equations in a step', () => {
    const [t, alpha, history, Q] = [0.3, 15, Float64Array.of(40, -7), 2.5];
    const { pressure, resistance, state } = coronary.respond(t, alpha, history);
    const y = state(Q);
    expect(pressure + resistance * Q).toBeCloseTo(y[0] + bed.arterial * Q, 12);
    rates(t, y, Q).forEach((rate, k) => expect(alpha * y[k] - history[k]).toBeCloseTo(rate, 11));
  });

  it('solve them in their periodic state', () => {
    const state = periodicState(coronary, flow, 1);
    const [t, h] = [0.3, 1e-5];
    rates(t, state(t), flow(t)).forEach((rate, k) =>
      expect((state(t + h)[k] - state(t - h)[k]) / (2 * h)).toBeCloseTo(rate, 5),
    );
  });

  it('refuse a negative value by name', () => {
    expect(() => rcrOutlet({ proximal: 1, capacitance: -1, distal: 1 })).toThrow(/"capacitance" must be/);
  });
});

it('shares an inflow between outlets at one pressure', () => {
  const { pressure, outlets } = periodicCirculation({ inflow: flow, period: 1 }, { rcr, coronary });
  for (const t of [0, 0.37]) {
    expect(outlets.rcr.flow(t) + outlets.coronary.flow(t)).toBeCloseTo(flow(t), 10);
    expect(outlets.rcr.state(t)[0] + outlets.rcr.flow(t)).toBeCloseTo(pressure(t), 10);
    expect(outlets.coronary.state(t)[0] + 2 * outlets.coronary.flow(t)).toBeCloseTo(pressure(t), 10);
    expect(maxDifference(periodicState(coronary, outlets.coronary.flow, 1)(t), outlets.coronary.state(t))).toBeLessThan(
      1e-10,
    );
  }
});

describe('flowSplit', () => {
  const caps = { a: { area: 1, dimension: 3 }, b: { area: 4, dimension: 3 }, c: { area: 1, dimension: 3 } } as const;

  it("follows Murray's law where no share is given", () => {
    expect(flowSplit(caps).b).toBeCloseTo(0.8, 14);
    expect(flowSplit(caps, { exponent: 2, fractions: { c: 0.5 } })).toEqual({
      a: expect.closeTo(0.1),
      b: expect.closeTo(0.4),
      c: 0.5,
    });
    expect(flowSplit(caps, { fractions: { a: 0.33, b: 0.33, c: 0.33 } }).a).toBeCloseTo(1 / 3, 14);
  });

  it('refuses shares that cannot be', () => {
    expect(() => flowSplit(caps, { fractions: { a: 0.5, b: 0.5 } })).toThrow(/Leave some for c/);
    expect(() => flowSplit(caps, { fractions: { a: 0.5, b: 0.2, c: 0.2 } })).toThrow(/add up to 0.9/);
    expect(() => flowSplit(caps, { fractions: { d: 0.5 } })).toThrow(/"d"/);
  });
});
