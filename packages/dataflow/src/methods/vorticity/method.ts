import { z } from 'zod';
import type { Method } from '../method.js';
import { cannotUse } from '../scope.js';
import { STEADY_FLOW_KEYS } from '../steady/data.js';
import { fieldObservers } from '../steady/observers.js';
import { vorticityStage, type VorticityCaseOptions } from './model.js';

export const vorticityMethod: Method<VorticityCaseOptions> = {
  title: 'the vorticity method',
  description: 'Steady flow in 2D with a given total pressure or vorticity',
  options: (values) => ({
    beta: z
      .union([values.positive(), z.array(values.positive()).min(1).max(20)])
      .optional()
      .describe(
        "The weight of the pressure's jumps, by default 0.2 / viscosity. Of a list, the one with the smallest estimate is taken.",
      ),
    regularity: values
      .number(undefined, { exclusiveMinimum: 0.5, maximum: 1 })
      .default(1)
      .describe('s of the estimator'),
    vorticity: z
      .record(z.string(), values.formula(['x', 'y'], 'rate'))
      .optional()
      .describe('By the name of a slip boundary. It is 0 on the others.'),
  }),
  scope: {
    keys: [...STEADY_FLOW_KEYS, 'solver.tolerance'],
    equations: ['navier-stokes', 'stokes'],
    boundaries: ['wall', 'velocity', 'inflow', 'outflow', 'pressure', 'slip', 'symmetry'],
    shapes: ['triangle'],
  },
  *problems({ mesh }) {
    if (mesh.curved) yield cannotUse(this, ['mesh', 'curved']);
  },
  model: ({ use }) => use(vorticityStage),
  observers: fieldObservers,
  estimators: {
    residual({ use }) {
      const model = use(vorticityStage);
      return { estimate: () => model.latest().estimate() };
    },
  },
};
