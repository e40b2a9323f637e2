import { heapUsage } from '@oseen/kernels';
import { expect, test } from 'vitest';
import { solved } from './solved.js';

const fluid = { density: 1, viscosity: 0.1 };
const duct = {
  mesh: { box: { size: [2, 1], cells: [8, 4] } },
  fluid,
  bodyForce: ['3*sin(3*x)*y', '8*y*(1 - y)*sin(pi*x/2)^2'],
  boundaries: {
    xmin: { type: 'velocity', value: ['sin(pi*y)^2', 0] },
    xmax: { type: 'resistance', resistance: 2 },
    'y*': { type: 'wall' },
  },
};
const heatedDuct = {
  ...duct,
  heat: { diffusivity: 0.1 },
  boundaries: {
    xmin: duct.boundaries.xmin,
    xmax: duct.boundaries.xmax,
    ymin: { type: 'wall', temperature: 'sin(pi*x/2)^2' },
    ymax: { type: 'wall', temperature: 0 },
  },
};
const cavity = {
  mesh: { box: { size: [1, 1], cells: [10, 10] } },
  fluid,
  heat: { diffusivity: 0.1, expansion: 100, gravity: [0, -1], reference: 0.5 },
  boundaries: {
    xmin: { type: 'wall', temperature: 1 },
    xmax: { type: 'wall', temperature: 0 },
    'y*': { type: 'wall' },
  },
};
const drop = [{ pressureDrop: ['xmin', 'xmax'] }, (q) => q['pressure:xmin'] - q['pressure:xmax']];

test.each([
  ['a pressure drop into a resistance', duct, ...drop],
  [
    'a pressure drop with P1-P1',
    { ...duct, mesh: { box: { size: [2, 1], cells: [24, 12] } }, discretization: { elements: 'P1-P1' } },
    ...drop,
  ],
  ['the heat flux in a given flow', heatedDuct, { heat: 'ymin' }, (q) => q['heat:ymin']],
  ['the heat flux of an enclosed, buoyant flow', cavity, { heat: 'xmin' }, (q) => q['heat:xmin']],
])('the goal estimator foretells what a finer mesh does to %s', async (_, input, goal, output) => {
  const before = heapUsage().used;
  const coarse = await solved({ ...input, adapt: { goal, maxUnknowns: 1 } });
  const fine = await solved({
    ...input,
    mesh: { ...input.mesh, refine: input.discretization ? 1 : 2 },
    discretization: { stabilization: 'none' },
  });
  const effectivity = coarse.adapted.levels[0].correction / (output(fine.quantities) - output(coarse.quantities));
  expect(effectivity).toBeGreaterThan(0.7);
  expect(effectivity).toBeLessThan(1.4);
  expect(heapUsage().used).toBe(before);
});

test.each([
  ['a resistance', { xmax: { type: 'resistance', resistance: 2, distalPressure: 5 } }],
  ['a slip wall', { xmin: { type: 'velocity', value: ['y*(2 - y)', 0] }, ymax: { type: 'slip' } }],
])('Poiseuille flow with %s and a linear temperature meets any tolerance at once', async (_, boundaries) => {
  const { adapted } = await solved({
    mesh: duct.mesh,
    fluid,
    heat: { diffusivity: 0.1 },
    boundaries: {
      xmin: { type: 'inflow', flow: 1 },
      xmax: { type: 'outflow' },
      ymin: { type: 'wall', temperature: 0 },
      ...boundaries,
      ymax: { type: 'wall', ...boundaries.ymax, temperature: 1 },
    },
    solver: { tolerance: 1e-11 },
    adapt: { tolerance: 1e-7, maxUnknowns: 1 },
  });
  expect(adapted.levels[0].outcome).toBe('met');
});

test('a jump in the data is refined down to minSize, and is named as the obstacle', async () => {
  const { adapted } = await solved({
    mesh: { box: { size: [1, 1], cells: [4, 4] } },
    fluid,
    boundaries: { ymax: { type: 'velocity', value: [1, 0] }, '{xmin,xmax,ymin}': { type: 'wall' } },
    adapt: { tolerance: 0.01, maxUnknowns: 4000 },
  });
  expect(adapted.levels.at(-1).parts['smallest cells']).toBeGreaterThan(0.01);
  expect(adapted.levels.at(-1).outcome).toBe('limit');
});
