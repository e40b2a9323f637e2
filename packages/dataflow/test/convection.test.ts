import { parseCase, readCheckpoint, writeCheckpoint, type CaseInput, type Step } from '@oseen/dataflow';
import { heapUsage } from '@oseen/kernels';
import { maxDifference } from '@oseen/tools/testing';
import { describe, expect, test } from 'vitest';
import { nodalError, relativeError, solved, stepsOf } from './solved.js';
import { through } from './through.js';

const box = (side = 1, cells = 8) => ({ box: { size: [side, side], cells: [cells, cells], grading: [3, 3] } });
const walls = (hot: number | string, cold: number | string) =>
  ({
    xmin: { type: 'wall', temperature: hot },
    xmax: { type: 'wall', temperature: cold },
    'y*': { type: 'wall' },
  }) as const;
const cavity = (rayleigh: number) =>
  ({ mesh: box(), heat: { rayleigh, prandtl: 0.71 }, boundaries: walls(1, 0) }) satisfies CaseInput;
const nusselt = ({ quantities }: Step): number => quantities['nusselt:xmin'];

test.each(['auto', 'multigrid', 'block', 'ilu2'] as const)(
  'with %s, fluid rises at the hot wall and carries the known heat',
  async (preconditioner) => {
    const { used } = heapUsage();
    const { quantities } = await solved({
      ...cavity(1e4),
      mesh: box(1, 12),
      solver: { preconditioner },
      output: { probes: { a: [0.119, 0.5] } },
    });
    expect(quantities['heat:xmin']).toBeCloseTo(-2.2448, 2);
    expect(quantities['heat:xmax']).toBeCloseTo(2.2448, 2);
    expect(quantities['probe:a:v'] / 19.63).toBeCloseTo(1, 1.5);
    expect(heapUsage().used).toBe(used);
  },
);

test('a case without a fluid parses again to itself', () => {
  expect(parseCase(parseCase(cavity(1e4)))).toEqual(parseCase(cavity(1e4)));
});

describe.each(['P2-P1', 'P1-P1'] as const)('with %s', (elements) => {
  // Air in a box of 2 cm. Its Rayleigh number is 9.81 * 0.0033 * 100 * 0.02^3 / (1.5e-5 * 2e-5).
  const air = (units: 'si' | 'mm-g-s', cold: number, reference: number): CaseInput => ({
    units,
    mesh: { box: { ...box().box, size: ['2 cm', '2 cm'] } },
    fluid: { density: '1.2 kg/m^3', viscosity: '0.018 mPa s' },
    discretization: { elements },
    heat: {
      ...{ diffusivity: '2e-5 m^2/s', expansion: '0.0033 1/K', gravity: [0, '-9.81 m/s^2'], reference },
      ...{ length: '2 cm', temperatureDifference: '100 K' },
    },
    boundaries: walls(`${cold + 100} K`, cold),
  });
  const scaled = { ...cavity(86328), heat: { rayleigh: 86328, prandtl: 0.75 }, discretization: { elements } };

  test('steady convection depends on neither the units nor the zero of temperature', async () => {
    const expected = nusselt(await solved(scaled));
    for (const input of [air('si', 30000, 30000), air('mm-g-s', 300, 0)])
      expect(nusselt(await solved(input)) / expected).toBeCloseTo(1, 6);
  });

  test('nor does transient convection', async () => {
    const expected = nusselt(await solved({ ...scaled, time: { step: 0.001, end: 0.01 } }));
    for (const input of [air('si', 30000, 30000), air('mm-g-s', 300, 300)])
      expect(nusselt(await solved({ ...input, time: { step: 0.02, end: 0.2 } })) / expected).toBeCloseTo(1, 4);
  });
});

describe('a manufactured Boussinesq flow', () => {
  test('is second order in time from its initial fields', async () => {
    // u = cos(3t) (y^2, x^2) and T = exp(-t) (x^2 + x y) lie in the spaces, so all the error is the step's.
    const [f, T] = ['cos(3*t)', 'exp(-t)*(x^2 + x*y)'];
    const errors = [];
    for (const step of [0.02, 0.01]) {
      const { fields } = await solved({
        mesh: box(1, 3),
        fluid: { density: 2, viscosity: 0.02 },
        time: { step, end: 0.4 },
        solver: { tolerance: 1e-9 },
        heat: {
          diffusivity: 0.01,
          expansion: 5,
          gravity: [0, -1],
          source: `-${T} + exp(-t)*(${f}*(y^2*(2*x + y) + x^3) - 0.02)`,
        },
        bodyForce: [
          `-6*sin(3*t)*y^2 + 4*${f}^2*x^2*y - 0.04*${f}`,
          `-6*sin(3*t)*x^2 + 4*${f}^2*x*y^2 - 0.04*${f} - 10*${T}`,
        ],
        initial: { velocity: ['y^2', 'x^2'], temperature: 'x^2 + x*y' },
        boundaries: { '*': { type: 'velocity', value: [`${f}*y^2`, `${f}*x^2`], temperature: T } },
      });
      errors.push([
        relativeError(fields.velocity, ([x, y]) => [y * y, x * x].map((u) => Math.cos(1.2) * u)),
        relativeError(fields.temperature, ([x, y]) => [Math.exp(-0.4) * (x * x + x * y)]),
      ]);
    }
    for (const k of [0, 1]) expect(Math.log2(errors[0][k] / errors[1][k])).toBeGreaterThan(1.85);
  });

  test('is third order in space', async () => {
    // u = (sin y, sin x), p = 0 and T = cos(x + y).
    const errors = [];
    for (const cells of [4, 8]) {
      const { fields } = await solved({
        mesh: { box: { size: [1, 1], cells: [cells, cells] } },
        fluid: { density: 1, viscosity: 0.5 },
        heat: {
          diffusivity: 0.5,
          expansion: 30,
          gravity: [0, -1],
          source: 'cos(x + y) - (sin(x) + sin(y))*sin(x + y)',
        },
        bodyForce: ['sin(x)*cos(y) + 0.5*sin(y)', 'sin(y)*cos(x) + 0.5*sin(x) - 30*cos(x + y)'],
        boundaries: { '*': { type: 'velocity', value: ['sin(y)', 'sin(x)'], temperature: 'cos(x + y)' } },
      });
      errors.push([
        relativeError(fields.velocity, ([x, y]) => [Math.sin(y), Math.sin(x)]),
        relativeError(fields.temperature, ([x, y]) => [Math.cos(x + y)]),
      ]);
    }
    for (const k of [0, 1]) expect(Math.log2(errors[0][k] / errors[1][k])).toBeGreaterThan(2.85);
  });

  test('is exact with P1-P1 if linear, since buoyancy is in the residual', async () => {
    const { fields } = await solved({
      mesh: box(1, 4),
      fluid: { density: 1, viscosity: 0.01 },
      discretization: { elements: 'P1-P1' },
      heat: { diffusivity: 0.01, expansion: 50, gravity: [0, -1] },
      boundaries: { '*': { type: 'velocity', value: ['y', 0], temperature: 2 } },
    });
    expect(nodalError(fields.velocity, ([, y]) => [y, 0])).toBeLessThan(1e-8);
    expect(nodalError(fields.pressure, ([, y]) => [100 * (y - 0.5)])).toBeLessThan(1e-7);
  });
});

test('a cavity that is heated by a flux or a source alone loses that heat at its cold wall', async () => {
  const cold = { type: 'wall', temperature: 0 } as const;
  const flux = await solved({
    ...cavity(1e6),
    mesh: box(1, 12),
    boundaries: { ...walls(0, 0), xmin: { type: 'wall', heatFlux: 1 } },
  });
  const source = await solved({
    mesh: box(1, 12),
    heat: { rayleigh: 1e6, prandtl: 7, source: 1 },
    boundaries: { ...walls(0, 0), xmin: { type: 'wall' }, xmax: cold },
  });
  for (const { quantities } of [flux, source]) expect(quantities['heat:xmax']).toBeCloseTo(1, 2);
});

describe.each([
  ['steady', () => ({})],
  ['transient', (k: number) => ({ time: { step: 0.001, end: 0.002 * (k + 1) } })],
])('a %s run', (_, timeOf) => {
  test('takes new numbers with no new pattern, term or system', async () => {
    const physical = (expansion: number, diffusivity: number, hot = 1): CaseInput => ({
      ...{ mesh: box(), fluid: { density: 1, viscosity: 0.71 }, boundaries: walls(hot, 0) },
      heat: { diffusivity, expansion, gravity: [0, -1] },
    });
    const cases = [cavity(1e3), cavity(1e4), physical(1e4, 1), physical(2e4, 1), physical(2e4, 2), physical(2e4, 2, 3)];
    const { stages, steps } = await through(cases.map((input, k) => ({ ...input, ...timeOf(k) })));
    // The third case changes the way that gravity is given, which is no mere number.
    for (const k of [1, 3, 4, 5]) {
      const computed = stages[k].filter(({ action }) => action === 'computed').map(({ stage }) => stage);
      expect(
        computed.filter((name) =>
          /pattern|terms|system|constraints|stabilization|loads|solver|Laplacian|precond/.test(name),
        ),
      ).toEqual([]);
    }
    expect(new Set(steps.map(({ quantities }) => quantities['heat:xmin'])).size).toBe(steps.length);
  });
});

test('a steady sweep ends where a cold start does', async () => {
  const { steps } = await through([1e3, 1e5, 0, 3e4].map(cavity));
  expect(nusselt(steps[2])).toBeCloseTo(1, 8);
  expect(nusselt(steps[3])).toBeCloseTo(nusselt(await solved(cavity(3e4))), 6);
});

test('a run goes on from a checkpoint with its temperature', async () => {
  const input = { ...cavity(1e4), time: { step: 0.005, end: 0.04 }, solver: { tolerance: 1e-10 } };
  const whole = await stepsOf(input);
  const resumed = await solved(input, { resume: readCheckpoint(writeCheckpoint(whole[3]), 'checkpoint') });
  expect(maxDifference(resumed.fields.temperature.values, whole[7].fields.temperature.values)).toBeLessThan(1e-8);
});
