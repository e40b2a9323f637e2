import { addTerms, RunError, type CaseInput } from '@oseen/dataflow';
import { dot, inner, term } from '@oseen/fem';
import { heapUsage } from '@oseen/kernels';
import { DEFAULT_TOLERANCE } from '@oseen/models/internal';
import { expect, test } from 'vitest';
import { nodalError, solved, stepsOf } from './solved.js';
import { through } from './through.js';

const channel = {
  mesh: { box: { size: [3, 1], cells: [9, 4] } },
  fluid: { density: 2, viscosity: 0.05 },
  boundaries: { xmin: { type: 'inflow', meanVelocity: 1 }, xmax: { type: 'outflow' }, 'y*': { type: 'wall' } },
} satisfies CaseInput;

const cavity = (Re: number, cells = 12) =>
  ({
    mesh: { box: { size: [1, 1], cells: [cells, cells], grading: [3, 3] } },
    fluid: { density: 1, viscosity: 1 / Re },
    boundaries: { ymax: { type: 'velocity', value: [1, 0] }, '{xmin,xmax,ymin}': { type: 'wall' } },
    output: { probes: { low: [0.5, 0.1717] } },
  }) satisfies CaseInput;

test.each(['auto', 'block', 'ilu2', 'direct'] as const)('Poiseuille flow is exact with %s', async (preconditioner) => {
  const { used } = heapUsage();
  const steps = await stepsOf({ ...channel, solver: { preconditioner } });
  expect(steps.map(({ index, time, progress }) => [index, time, progress])).toEqual([[1, 0, 1]]);
  // Picard's method ends just at its aim, a hundredth of the tolerance, where Newton's last step goes beyond it.
  const bound = ['block', 'ilu2'].includes(preconditioner) ? (1.5 * DEFAULT_TOLERANCE) / 100 : 1e-8;
  expect(nodalError(steps[0].fields.velocity, ([, y]) => [6 * y * (1 - y), 0])).toBeLessThan(bound);
  expect(steps[0].quantities['pressure:xmin']).toBeCloseTo(12 * 0.05 * 3, 7);
  expect(heapUsage().used).toBe(used);
});

test('the lid-driven cavity at Re 1000 is found from rest', async () => {
  const { quantities } = await solved(cavity(1000, 24));
  expect(quantities['probe:low:u'] / -0.38857).toBeCloseTo(1, 1.4);
});

test('Stokes flow in a cavity is symmetric at any viscosity', async () => {
  const { quantities } = await solved({ ...cavity(1000), equations: 'stokes', solver: { preconditioner: 'block' } });
  expect(Math.abs(quantities['probe:low:v'])).toBeLessThan(1e-3 * Math.abs(quantities['probe:low:u']));
});

test("a user's nonlinear term takes part", async () => {
  // The drag 50 |u|^2 u balances a force of 400 at the speed 2.
  const drag = addTerms('drag', ({ u, v, wind }) => [term('drag', dot(u, v).times(inner(wind, wind)).times(50))]);
  const { fields } = await solved(
    {
      ...channel,
      bodyForce: [400, 0],
      discretization: { stabilization: 'none' },
      boundaries: { 'x*': { type: 'outflow', backflow: 0 }, 'y*': { type: 'velocity', value: [2, 0] } },
    },
    { extensions: [drag] },
  );
  expect(nodalError(fields.velocity, () => [2, 0])).toBeLessThan(1e-8);
});

test('a sweep starts from the last solution, and ends where a cold start does', async () => {
  const [, warm] = (await through([cavity(900), cavity(1000)])).steps;
  const cold = await solved(cavity(1000));
  expect(warm.quantities['probe:low:u']).toBeCloseTo(cold.quantities['probe:low:u'], 6);
  expect(warm.iterations).toBeLessThan(cold.iterations);
});

test('a run switches between steady and transient, and the steady state stays', async () => {
  const { steps } = await through([cavity(100), { ...cavity(100), time: { step: 0.1, end: 0.2 } }, cavity(100)]);
  expect(steps.map(({ time }) => time)).toEqual([0, 0.1, 0.2, 0]);
  for (const { quantities } of steps)
    expect(quantities['probe:low:u']).toBeCloseTo(steps[0].quantities['probe:low:u'], 5);
});

test('a flow that is turned off comes to rest', async () => {
  const off = {
    ...channel,
    boundaries: { ...channel.boundaries, xmin: { type: 'inflow', flow: 0 } },
  } satisfies CaseInput;
  const { steps } = await through([channel, off]);
  expect(nodalError(steps[1].fields.velocity, () => [0, 0])).toBeLessThan(1e-10);
});

test('where there is no steady state, the error says how far continuation got', async () => {
  const failure = solved({ ...cavity(1e7, 6), discretization: { stabilization: 'none' } });
  await expect(failure).rejects.toThrow(RunError);
  await expect(failure).rejects.toThrow(/got to [\d.e-]+% .* transient run/);
});

test("a yield stress, at whose kink Newton's method stalls, gives its plug", async () => {
  const rheology = { model: 'casson', yieldStress: 0.3, minShearRate: 0.001 } as const;
  const { quantities } = await solved({
    ...channel,
    mesh: { box: { size: [3, 1], cells: [12, 12] } },
    fluid: { density: 1, viscosity: 0.05, rheology },
    output: { probes: { axis: [2.5, 0.5], beside: [2.5, 0.42] } },
  });
  expect(quantities['probe:beside:u'] / quantities['probe:axis:u']).toBeCloseTo(1, 3);
});
