import { parseCase, type CaseInput } from '@oseen/dataflow';
import { heapUsage } from '@oseen/kernels';
import { describe, expect, test } from 'vitest';
import { nodalError, relativeError, solved, stepsOf } from './solved.js';
import { through } from './through.js';

const fluid = { density: 1, viscosity: 1 };
const square = (cells: number) => ({ box: { size: [1, 1], cells: [cells, cells] } });
const stream = { type: 'velocity' as const, value: [2, 1] };

describe('a steady scalar in a uniform stream', () => {
  // T = sin(2x + y), held on two sides, with its flux on the third and a transfer condition on the fourth.
  const wave = (cells: number, diffusivity: number, elements: 'P2-P1' | 'P1-P1'): CaseInput => ({
    mesh: square(cells),
    fluid,
    discretization: { elements },
    heat: { diffusivity, source: `5*cos(2*x + y) + ${5 * diffusivity}*sin(2*x + y)` },
    boundaries: {
      '{xmin,ymin}': { ...stream, temperature: 'sin(2*x + y)' },
      xmax: { ...stream, heatFlux: `${2 * diffusivity}*cos(2*x + y)` },
      ymax: { ...stream, heatTransfer: { coefficient: 3, ambient: `sin(2*x + y) + ${diffusivity / 3}*cos(2*x + y)` } },
    },
  });

  test.each([
    ['P2-P1', 1, 3],
    ['P1-P1', 1, 2],
    ['P2-P1', 1e-6, 2.5],
    ['P1-P1', 1e-6, 1.5],
  ] as const)('converges with %s and diffusivity %f at order %f', async (elements, diffusivity, order) => {
    const errors = [];
    for (const cells of [6, 12]) {
      const { fields } = await solved(wave(cells, diffusivity, elements));
      errors.push(relativeError(fields.temperature, ([x, y]) => [Math.sin(2 * x + y)]));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(order - 0.15);
  });

  test('has the exact flux through each kind of boundary', async () => {
    const { quantities } = await solved(wave(12, 1, 'P2-P1'));
    const { sin } = Math;
    const exact = { xmin: 2 * sin(1), ymin: sin(2) / 2, xmax: -2 * (sin(3) - sin(2)), ymax: -(sin(3) - sin(1)) / 2 };
    for (const [name, flux] of Object.entries(exact)) expect(quantities[`heat:${name}`]).toBeCloseTo(flux, 3);
  });

  test.each(['auto', 'multigrid', 'block', 'direct'] as const)(
    'is exact if quadratic, with %s, and so is its flux where boundaries meet',
    async (preconditioner) => {
      const { used } = heapUsage();
      const { fields, quantities } = await solved({
        mesh: { box: { size: [1, 1, 1], cells: [3, 2, 4], grading: [2, 1, 3] } },
        fluid,
        solver: { preconditioner },
        tracer: { diffusivity: 0.01, source: '2*(2*x + y) + x - 0.02' },
        boundaries: { '*': { type: 'velocity', value: [2, 1, 0], concentration: 'x^2 + x*y + 3*z' } },
      });
      expect(nodalError(fields.concentration, ([x, y, z]) => [x * x + x * y + 3 * z])).toBeLessThan(1e-7);
      const slopes = { xmin: 0.5, xmax: -2.5, ymin: 0.5, ymax: -0.5, zmin: 3, zmax: -3 };
      for (const [name, slope] of Object.entries(slopes))
        expect(quantities[`tracer:${name}`]).toBeCloseTo(0.01 * slope, 7);
      expect(heapUsage().used).toBe(used);
    },
  );

  test('does not oscillate upstream of a layer that the mesh cannot resolve', async () => {
    const wiggle = async (stabilization: 'none' | 'supg'): Promise<number> => {
      const { quantities } = await solved({
        mesh: square(10),
        fluid,
        discretization: { stabilization },
        tracer: { diffusivity: 1e-4 },
        boundaries: {
          xmin: { type: 'velocity', value: [1, 0], concentration: 0 },
          xmax: { type: 'outflow', concentration: 1 },
          'y*': { type: 'slip' },
        },
        output: { probes: { a: [0.35, 0.5], b: [0.4, 0.5] } },
      });
      return Math.hypot(quantities['probe:a:c'], quantities['probe:b:c']);
    };
    expect(await wiggle('supg')).toBeLessThan(1e-3);
    expect(await wiggle('none')).toBeGreaterThan(0.1);
  });
});

test('a tracer goes round a periodic channel, and decays at its exact rate', async () => {
  const { fields } = await solved({
    mesh: { box: { size: [1, 0.1], cells: [16, 1] } },
    fluid,
    time: { step: 0.01, end: 0.6 },
    tracer: { diffusivity: 0.01 },
    initial: { velocity: [1, 0], concentration: 'sin(2*pi*x)' },
    boundaries: { 'x*': { type: 'periodic' }, 'y*': { type: 'slip' } },
  });
  const decay = Math.exp(-0.01 * 4 * Math.PI ** 2 * 0.6);
  expect(nodalError(fields.concentration, ([x]) => [decay * Math.sin(2 * Math.PI * (x - 0.6))])).toBeLessThan(0.01);
});

const rod = {
  mesh: { box: { size: [1, 0.1], cells: [12, 1] } },
  fluid,
  time: { step: 0.001, end: 0.3 },
  heat: { diffusivity: 1 },
  boundaries: { '*': { type: 'wall' } },
} satisfies CaseInput;

test('adaptive steps follow the temperature, wherever its zero lies', async () => {
  const run = (offset: number) =>
    stepsOf({
      ...rod,
      time: { ...rod.time, adaptive: { tolerance: 1e-4 } },
      initial: { temperature: `${offset} + cos(pi*x)` },
    });
  const [plain, shifted] = [await run(0), await run(300)];
  expect(plain.length).toBeLessThan(100);
  expect(shifted.length).toBe(plain.length);
  const exact = ([x]: number[]) => [300 + Math.exp(-0.3 * Math.PI ** 2) * Math.cos(Math.PI * x)];
  expect(nodalError(shifted[shifted.length - 1].fields.temperature, exact)).toBeLessThan(1e-3);
});

test('a tracer can join a run and leave it', async () => {
  const until = (end: number) => ({ ...rod, time: { step: 0.1, end } });
  const { steps } = await through([until(0.2), { ...until(0.5), tracer: { diffusivity: 1, source: 2 } }, until(0.6)]);
  expect(steps.map(({ fields }) => 'concentration' in fields)).toEqual([false, false, true, true, true, false]);
  expect(nodalError(steps[4].fields.concentration, () => [2 * 0.3])).toBeLessThan(1e-5);
});

test.each([
  [{ heat: undefined, boundaries: { '*': { type: 'wall', temperature: 1 } } }, /temperature: .* without "heat"/],
  [{ initial: { concentration: 1 } }, /concentration: .* without "tracer"/],
  [{ time: undefined }, /Nothing sets the level of the steady temperature/],
  [{ boundaries: { '*': { type: 'wall', temperature: 1, heatFlux: 1 } } }, /heatFlux: This has no effect/],
  [{ boundaries: { '*': { type: 'symmetry', temperature: 1 } } }, /symmetry boundary decides/],
  [{ heat: { diffusivity: 1, expansion: 1 } }, /gravity: This key is missing/],
  [{ heat: { diffusivity: 1, gravity: [0, -1] } }, /gravity: This has no effect/],
  [{ heat: { diffusivity: 1, prandtl: 1 } }, /only one of diffusivity and prandtl/],
  [{ fluid: undefined }, /fluid: This key is missing/],
  [{ fluid: undefined, heat: { rayleigh: 1, prandtl: -1 } }, /^heat.prandtl: [^\n]*$/],
])('%j is refused', (change, message) => {
  expect(() => parseCase({ ...rod, ...change })).toThrow(message);
});
