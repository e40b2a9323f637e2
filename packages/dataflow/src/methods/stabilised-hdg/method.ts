import { HDG_PRESSURES } from '@oseen/models';
import { z } from 'zod';
import { isOpen } from '../../stages/boundaries.js';
import type { Method } from '../method.js';
import { cannotUse } from '../scope.js';
import { STEADY_FLOW_KEYS } from '../steady/data.js';
import { fieldObservers } from '../steady/observers.js';
import { hdgStage, type HybridOptions } from './model.js';

export const stabilisedHdg: Method<HybridOptions> = {
  title: 'hybrid DG',
  options: (values) => ({
    degree: z.int().min(1).max(3).default(1),
    pressure: z.enum(HDG_PRESSURES).default('averaged'),
    symmetric: z.boolean().default(true),
    penalty: values.positive().optional(),
    normalOutflow: z.boolean().default(false),
  }),
  scope: {
    keys: STEADY_FLOW_KEYS,
    equations: ['stokes'],
    boundaries: ['wall', 'velocity', 'inflow', 'outflow', 'pressure', 'slip', 'symmetry'],
    shapes: ['triangle'],
  },
  *problems({ mesh, boundaries, discretization }) {
    if (mesh.curved) yield cannotUse(this, ['mesh', 'curved']);
    if (discretization.normalOutflow && !Object.values(boundaries).some(isOpen))
      yield { path: ['discretization', 'normalOutflow'], message: 'This has no effect without an open boundary.' };
  },
  model: ({ use }) => use(hdgStage),
  observers: fieldObservers,
};
