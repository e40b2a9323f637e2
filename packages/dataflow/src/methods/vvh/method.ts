import { count } from '../../case/schema/values.js';
import { probesStage } from '../../observers/probes.js';
import type { Method } from '../method.js';
import { vvhStage } from './model.js';
import type { VvhOptions } from './problem.js';
import { problemsOfVvh } from './rules.js';
import { vvhSeriesStage } from './series.js';

export const vvh: Method<VvhOptions> = {
  title: 'VVH',
  description: 'Finite differences for steady convection in a 3D box',
  options: (values) => ({
    pseudoTimeStep: values.positive().default(25).describe('tau, in free-fall times'),
    maxSteps: count.default(5000).describe('The run fails if it is not steady by then.'),
  }),
  scope: {
    keys: [
      ...['fluid.density', 'fluid.viscosity', 'heat', 'initial', 'boundaries.temperature'],
      ...['solver.tolerance', 'output.every', 'output.checkpointEvery'],
    ],
    boundaries: ['wall'],
    shapes: ['tetrahedron'],
  },
  problems: problemsOfVvh,
  matrixFree: true,
  model: ({ use }) => use(vvhStage),
  observers: () => [vvhSeriesStage, probesStage],
};
