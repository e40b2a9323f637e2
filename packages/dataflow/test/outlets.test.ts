import { parseCase, readCheckpoint, simulate, withValue, writeCheckpoint, type CaseInput } from '@oseen/dataflow';
import { heapUsage } from '@oseen/kernels';
import { maxDifference } from '@oseen/tools/testing';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { channel, recorded } from './vessels.js';

const rcr = { type: 'rcr', proximal: 100, capacitance: 3e-4, distal: 1000 };
const coronary = {
  type: 'coronary',
  ...{ arterial: 300, arterialCapacitance: 1e-4, microvascular: 500, myocardialCapacitance: 4e-3, venous: 200 },
  myocardialPressure: '900*sin(pi*t)^2',
};

const lag = 2 * Math.PI * 0.3;
const periodic = (t: number) =>
  1000 * (1 - (Math.cos(2 * Math.PI * t) + lag * Math.sin(2 * Math.PI * t)) / (1 + lag ** 2));

describe('lumped outlets', () => {
  it('holds a resistance, however large, to its pressure', async () => {
    const { column } = await recorded(channel({ type: 'resistance', resistance: 1e7, distalPressure: '5e5*t' }));
    expect(column('pressure:xmax')[9] / (2e7 + 2.5e5)).toBeCloseTo(1, 5);
  });

  it.each([0, 700, undefined])(
    'follows an RCR at second order from an initial pressure of %s',
    async (initialPressure) => {
      const exact = (t: number) =>
        100 * (1 - Math.cos(2 * Math.PI * t)) +
        periodic(t) +
        ((initialPressure ?? periodic(0)) - periodic(0)) * Math.exp(-t / 0.3);
      const errors = [];
      for (const step of [1 / 50, 1 / 100]) {
        const { column, steps } = await recorded(
          channel({ ...rcr, initialPressure }, { time: { step, period: 1, end: 0.6 } }),
        );
        errors.push(
          maxDifference(
            column('pressure:xmax'),
            steps.map(({ time }) => exact(time)),
          ),
        );
      }
      expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.8);
    },
  );

  it('starts in balance with the first flow when no period is known', async () => {
    const { column } = await recorded(
      channel({ ...rcr, distalPressure: 5 }, { time: { step: 0.1, end: 0.3 } }, { flow: 2 }),
    );
    expect(column('pressure:xmax')[2]).toBeCloseTo(2205, 1);
  });

  it.each([
    [rcr, undefined, 2200],
    [coronary, undefined, 2000],
    [{ type: 'resistance' }, { meanPressure: 900 }, 900],
  ])('takes %j as a resistance in steady flow', async (outlet, tuning, pressure) => {
    const { last } = await recorded(channel(outlet, { time: undefined, tuning }, { flow: 2 }));
    expect(last.quantities['pressure:xmax']).toBeCloseTo(pressure, 3);
  });

  it('loses no flow that starts suddenly into a large resistance', async () => {
    const { last } = await recorded(channel({ type: 'resistance', resistance: 1e3 }, {}, { flow: 2 }));
    expect(last.figures.fluxImbalance).toBeLessThan(1e-4);
  });

  it('drives a flow by the pressure at its inlet', async () => {
    const input = withValue(channel(rcr), 'boundaries.xmin', { type: 'pressure', pressure: 2200 });
    expect((await recorded(input)).last.quantities['flow:xmax']).toBeCloseTo(2200 / 1100.24, 4);
  });

  it('starts a coronary bed near its cycle, and stops when that repeats', async () => {
    const time = { step: 0.025, period: 1, cycles: 9, untilPeriodic: 0.01 };
    const [warm, cold] = [
      await recorded(channel(coronary, { time })),
      await recorded(channel({ ...coronary, initialPressure: 0 }, { time })),
    ];
    expect(warm.last).toMatchObject({ time: 2, progress: 1 });
    expect(warm.info).toMatch(/Cycle 2 differs from the one before by 0\.\d+%.*\n.*periodic/);
    expect(cold.last.time).toBeGreaterThan(3);
    expect(cold.last.figures.cycleChanges).toHaveLength(cold.last.time - 1);
    expect(cold.last.quantities['pressure:xmax'] / warm.last.quantities['pressure:xmax']).toBeCloseTo(1, 1);
  });

  it('keeps every matrix and the pressure when an outlet changes its type', async () => {
    const cases = new BehaviorSubject(channel({ type: 'resistance', resistance: 1100 }, {}, { flow: 1 }));
    const simulation = simulate(cases, { threads: 1 });
    const redone: string[] = [];
    for await (const { index, quantities } of simulation) {
      if (index > 3) expect(quantities['pressure:xmax']).toBeCloseTo(1100, 1);
      if (index !== 5) continue;
      simulation.stages$.subscribe(({ stage, action }) => action === 'computed' && redone.push(stage));
      cases.next(channel(rcr, {}, { flow: 1 }));
      cases.complete();
    }
    expect(redone).toContain('outlets');
    expect(redone.filter((name) => /terms|system|solver|Laplacian|profiles|form/.test(name))).toEqual([]);
  });

  it.each([
    [{ type: 'rcr', proximal: 1 }, {}, /xmax.capacitance: This key is missing/],
    [{ type: 'rcr' }, {}, /add "tuning/],
    [{ type: 'wall', backflow: 1 }, {}, /no effect on this type/],
    [rcr, { tuning: { systolic: 2, diastolic: 1 } }, /tuning: This has no effect/],
    [
      { type: 'resistance' },
      { tuning: { systolic: 2 } },
      /meanPressure: This key is missing.*\n.*systolic: This has no effect/,
    ],
    [{ type: 'rcr' }, { tuning: { systolic: 1, diastolic: 2 } }, /tuning: The systolic pressure must exceed/],
    [{ type: 'rcr' }, { tuning: { systolic: 2, diastolic: 1 }, time: { step: 1, end: 1 } }, /needs .* a period/],
    [rcr, { time: { step: 1, cycles: 2 } }, /time.cycles: Cycles need a "period"/],
  ])('refuses %j with %j', (outlet, rest, message) => expect(recorded(channel(outlet, rest))).rejects.toThrow(message));

  it('gives every open boundary the backflow term', () => {
    for (const outlet of [rcr, coronary, { type: 'resistance', resistance: 1 }, { type: 'pressure', pressure: 1 }]) {
      const parsed = parseCase(channel(outlet));
      expect(parsed.boundaries.xmax).toMatchObject({ backflow: 0.5 });
      expect(parseCase(parsed)).toEqual(parsed);
    }
  });
});

describe('tuning', () => {
  const fork = (type: string, tuning: object, cycles = 3) =>
    ({
      mesh: { box: { size: [2, 1], cells: [4, 3] } },
      fluid: { density: 1.5, viscosity: 0.3 },
      time: { step: 0.025, period: 1, cycles },
      boundaries: {
        xmin: { type: 'inflow', flow: '0.2 + 2*sin(pi*t)^6' },
        '{xmax,ymax}': { type },
        ymin: { type: 'wall' },
      },
      tuning,
    }) as CaseInput;
  const targets = { systolic: 120, diastolic: 80, fractions: { xmax: 0.7 } };

  it('learns what the vessel adds, and resumes exactly', async () => {
    const used = heapUsage().used;
    const whole = await recorded(fork('rcr', targets));
    const extremes = (cycle: number) =>
      [Math.max, Math.min].map((pick) => pick(...whole.column('pressure:xmin').slice(40 * cycle + 2, 40 * cycle + 40)));
    expect(maxDifference(extremes(0), [120, 80])).toBeGreaterThan(2);
    expect(maxDifference(extremes(2), [120, 80])).toBeLessThan(0.5);
    expect(whole.last.figures.tuning).toMatchObject({
      systolic: extremes(2)[0],
      fractions: { xmax: expect.closeTo(0.7, 2) },
    });
    expect(whole.info).toMatch(/Tuned outlets:\n {2}xmax: proximal \d/);

    for (const index of [40, 57]) {
      const resume = readCheckpoint(writeCheckpoint(whole.steps[index - 1]), 'checkpoint');
      const rest = await recorded(fork('rcr', targets), { resume });
      expect(maxDifference(rest.column('pressure:xmin'), whole.column('pressure:xmin').slice(index))).toBeLessThan(
        1e-3,
      );
      expect(
        maxDifference(
          rest.last.wall?.().pointData.TAWSS.values ?? [],
          whole.last.wall?.().pointData.TAWSS.values ?? [1],
        ),
      ).toBeLessThan(1e-3);
    }
    expect(heapUsage().used).toBe(used);
  });

  it('carries on across a change of mesh', async () => {
    const cases = new BehaviorSubject(fork('rcr', targets, 2));
    const pressures = [];
    for await (const { index, quantities, wall } of simulate(cases, { threads: 1 })) {
      pressures.push(quantities['pressure:xmax']);
      expect(wall?.().pointData.TAWSS.values.filter((value) => value > 0)).toHaveLength(index > 30 ? 6 : 5);
      if (index !== 30) continue;
      cases.next(withValue(cases.value, 'mesh.box.cells', [5, 3]));
      cases.complete();
    }
    expect(maxDifference(pressures.slice(30, 40), pressures.slice(70))).toBeLessThan(2);
  });

  it("splits the flow between resistances by Murray's law", async () => {
    const { column } = await recorded(fork('resistance', { meanPressure: 1e5 }, 1));
    const mean = (name: string) => column(name).reduce((a, b) => a + b) / 40;
    expect(mean('flow:ymax') / mean('flow:xmax')).toBeCloseTo(4, 2);
    expect(mean('pressure:xmax') / 1e5).toBeCloseTo(1, 3);
  });
});
