import { simulate, withValue, type CaseInput } from '@oseen/dataflow';
import { maxDifference } from '@oseen/tools/testing';
import { BehaviorSubject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { nodalError } from './solved.js';
import { channel, recorded } from './vessels.js';

describe('the results of slow flow in a channel', () => {
  // u = 6 Q y (1 - y), and p = 100 Q + 12 Q (2 - x).
  const output = {
    planes: { cut: { point: [0.5, 0.5], normal: [-2, 0] } },
    probes: { late: [1.5, 0.3] },
    ffr: { whole: { proximal: 'xmin', distal: 'xmax' }, part: { proximal: 'cut', distal: 'late' } },
  };
  const slow = (time: object, flow = '1 + 2*sin(2*pi*t)') =>
    channel(
      { type: 'resistance', resistance: 100 },
      { fluid: { density: 1e-9, viscosity: 1 }, time, output, solver: { tolerance: 1e-10 } },
      { flow },
    );

  it('are exact on planes, in FFR and in vorticity', async () => {
    const { last, info } = await recorded(slow({ step: 0.125, period: 1, cycles: 1 }));
    expect(last.quantities).toMatchObject({
      'plane:cut:flow': expect.closeTo(-1, 6),
      'plane:cut:pressure': expect.closeTo(118, 5),
      imbalance: expect.closeTo(0, 8),
    });
    expect(last.figures).toMatchObject({
      ffr: { whole: expect.closeTo(100 / 124, 6), part: expect.closeTo(106 / 118, 6) },
      fluxImbalance: expect.closeTo(0, 8),
    });
    expect(info).toMatch(/FFR of whole: 0.8065/);
    expect(nodalError(last.derived.vorticity(), ([, y]) => [12 * y - 6])).toBeLessThan(1e-5);
  });

  it('hold the shear indices of the last cycle, up to the ends of the wall', async () => {
    const { last } = await recorded(
      slow({ step: 0.013, period: 1, end: 2.2 }, '1 + 2*sin(2*pi*t) + 9*max(0, 0.5 - t)'),
    );
    const { pointData, points } = last.wall?.() ?? expect.unreachable();
    const TAWSS = 12 * (1 / 6 + Math.sqrt(3) / Math.PI);
    const OSI = (1 - 6 / TAWSS) / 2;
    expect(points).toHaveLength(16);
    for (const [name, exact] of Object.entries({ TAWSS, OSI, RRT: 1 / 6, ECAP: OSI / TAWSS }))
      for (const value of pointData[name].values) expect(value / exact).toBeCloseTo(1, 2);
    expect(pointData.WSS.values[0]).toBeCloseTo(6 + 12 * Math.sin(0.4 * Math.PI), 4);
  });

  it.each([
    ['output.ffr.part.distal', 'lat', /Did you mean "late"/],
    ['output.planes.cut.point', [9, 0], /planes.cut: .*misses the mesh/],
    ['output.planes.cut.normal', [1, 0, 0], /normal: The mesh is 2D/],
    ['boundaries.xmax', { type: 'outflow' }, /true level of pressure/],
  ])('refuse %s = %j', (key, value, message) =>
    expect(recorded(withValue(slow({ step: 1, end: 1 }), key, value))).rejects.toThrow(message),
  );
});

describe('a rheology', () => {
  const thick = (rheology: object) =>
    channel(
      { type: 'outflow' },
      {
        mesh: { box: { size: [4, 1], cells: [6, 8] } },
        fluid: { density: 1, viscosity: 0.5, rheology },
        time: { step: 0.05, end: 1.5 },
        output: { probes: { a: [2, 0.5], b: [4, 0.5] } },
      },
      { flow: 'min(1, 4*t)' },
    );

  it("gives a power law's peak velocity, pressure gradient and wall shear at the outlet", async () => {
    const { last } = await recorded(thick({ model: 'power-law', index: 0.7, referenceShearRate: 10 }));
    const stress = 0.5 * 10 * ((2 * (2 + 1 / 0.7)) / 10) ** 0.7;
    expect(last.quantities['probe:b:u']).toBeCloseTo(2.4 / 1.7, 2);
    expect(last.quantities['probe:a:p'] / (4 * stress)).toBeCloseTo(1, 2);
    expect((last.wall?.().pointData.WSS.values.at(-2) ?? 0) / stress).toBeCloseTo(1, 2);
  });

  it.each(['P2-P1', 'P1-P1'])("balances a Casson fluid's steady wall shear and pressure with %s", async (elements) => {
    const input = withValue(thick({ model: 'casson', yieldStress: 1 }), 'boundaries.xmin.flow', 1);
    const { last } = await recorded({ ...input, time: undefined, discretization: { elements } } as CaseInput);
    const { TAWSS, OSI } = last.wall?.().pointData ?? {};
    // The root of Q = (tau / mu) (1 / 3 - 4 sqrt(x) / 5 + x / 2 - x^3 / 30) / 2, with x = yield stress / tau.
    const stress = 8.4975;
    expect(Math.abs(TAWSS.values[4] / stress - 1)).toBeLessThan(elements === 'P2-P1' ? 0.01 : 0.1);
    expect(Math.abs(last.quantities['probe:a:p'] / (4 * stress) - 1)).toBeLessThan(elements === 'P2-P1' ? 0.01 : 0.1);
    expect(Math.max(...OSI.values)).toBeLessThan(1e-12);
  });

  it.each([
    [{ model: 'casson', yieldStress: 0 }, 'yieldStress', 1],
    [{ model: 'carreau-yasuda', zeroShearViscosity: 0.5, relaxationTime: 1, index: 0.5 }, 'zeroShearViscosity', 2],
  ])('is Newtonian for %j, and thickens with nothing compiled again', async (rheology, key, value) => {
    const cases = new BehaviorSubject(thick(rheology));
    const simulation = simulate(cases, { threads: 1 });
    const [redone, pressures]: [string[], number[]] = [[], []];
    for await (const { index, quantities } of simulation) {
      pressures.push(quantities['probe:a:p']);
      if (index !== 15) continue;
      simulation.stages$.subscribe(({ stage, action }) => action === 'computed' && redone.push(stage));
      cases.next(thick({ ...rheology, [key]: value }));
      cases.complete();
    }
    expect(pressures[14]).toBeCloseTo(12, 1);
    expect(pressures[29]).toBeGreaterThan(18);
    expect(redone.filter((name) => /terms|rheology|stabilization|system|solver|form/.test(name))).toEqual([]);
  });
});

it('gives the same artery in m, cm and mm', async () => {
  const artery = (units: string) =>
    ({
      units,
      mesh: { pipe: { radius: '2 mm', length: '1 cm', around: 8, along: 4 } },
      fluid: { density: '1060 kg/m^3', viscosity: '3.5 cP', rheology: { model: 'casson', yieldStress: '5 mPa' } },
      time: { step: '80 ms', period: 0.8, cycles: 2 },
      boundaries: {
        wall: { type: 'wall' },
        inlet: { type: 'inflow', profile: 'womersley', flow: '20 + 90*sin(pi*t/0.8)^4 mL/min' },
        outlet: { type: 'rcr' },
      },
      tuning: { systolic: '120 mmHg', diastolic: '80 mmHg' },
    }) as CaseInput;
  const results = [];
  for (const [units, pascal] of Object.entries({ si: 1, cgs: 10, 'mm-g-s': 1 })) {
    const { column, last, warnings } = await recorded(artery(units));
    expect(warnings).toBe('');
    const stress = [...(last.wall?.().pointData.TAWSS.values ?? [])];
    results.push({
      mmHg: column('pressure:inlet').map((p) => p / pascal / 133.322),
      stress: stress.map((tau) => tau / pascal),
    });
  }
  // Ten steps a cycle miss the peak by a little.
  expect(Math.abs(Math.max(...results[0].mmHg) - 120)).toBeLessThan(5);
  for (const { mmHg, stress } of results.slice(1)) {
    expect(maxDifference(mmHg, results[0].mmHg)).toBeLessThan(1e-4);
    expect(maxDifference(stress, results[0].stress)).toBeLessThan(1e-5);
  }
});
