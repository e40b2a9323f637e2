import { MASS_SOLVERS } from '@oseen/models';
import { z } from 'zod';
import { count, section } from '../../case/schema/values.js';
import type { Method } from '../method.js';
import { cannotUse } from '../scope.js';
import { STEADY_FLOW_KEYS } from '../steady/data.js';
import { fieldObservers } from '../steady/observers.js';
import { weightedCornerStage, type CornerOptions } from './model.js';

export const weightedCorner: Method<CornerOptions> = {
  title: 'the weighted corner method',
  options: (values) => ({
    corner: z.array(values.number('length')).min(2).max(2).optional(),
    radius: values.positive('length').optional(),
    weightExponent: values.number().pipe(z.number().min(0).max(2)).default(1.6),
    basisExponent: values.number().pipe(z.number().min(-0.5).max(0)).optional(),
    iteration: z.enum(['newton', 'picard']).optional(),
    uzawa: section({
      relaxation: values.positive().optional(),
      massSolver: z.enum(MASS_SOLVERS).optional(),
      massSteps: count.optional(),
      maxIterations: count.optional(),
    }).optional(),
  }),
  scope: {
    keys: [...STEADY_FLOW_KEYS, 'fluid.darcy', 'solver.tolerance'],
    equations: ['navier-stokes', 'stokes'],
    boundaries: ['wall', 'velocity', 'inflow', 'outflow', 'pressure'],
    shapes: ['triangle'],
  },
  *problems({ mesh, equations, discretization }) {
    if (mesh.curved) yield cannotUse(this, ['mesh', 'curved']);
    if (discretization.iteration && equations === 'stokes')
      yield { path: ['discretization', 'iteration'], message: 'This has no effect on Stokes flow, which is linear.' };
  },
  barycentric: true,
  model: ({ use }) => use(weightedCornerStage),
  observers: fieldObservers,
};
