import { z } from 'zod';
import type { Method } from '../method.js';
import { cannotUse } from '../scope.js';
import { STEADY_FLOW_KEYS } from '../steady/data.js';
import { fieldObservers } from '../steady/observers.js';
import { vorticityStage, type VorticityCaseOptions } from './model.js';

export const vorticityMethod: Method<VorticityCaseOptions> = {
  title: 'the vorticity method',
  options: (values) => ({
    beta: z.union([values.positive(), z.array(values.positive()).min(1).max(20)]).optional(),
    regularity: values.number().pipe(z.number().gt(0.5).max(1)).default(1),
    vorticity: z.record(z.string(), values.formula(['x', 'y'], 'rate')).optional(),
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
