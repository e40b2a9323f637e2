import { HDG_PRESSURES } from '@oseen/models';
import { z } from 'zod';
import { isOpen } from '../../stages/boundaries/boundaries.js';
import type { Method } from '../method.js';
import { cannotUse } from '../scope.js';
import { STEADY_FLOW_KEYS } from '../steady/data.js';
import { fieldObservers } from '../steady/observers.js';
import { hdgStage, type HybridOptions } from './model.js';

export const stabilisedHdg: Method<HybridOptions> = {
  title: 'hybrid DG',
  description: 'Steady Stokes flow in 2D with no divergence, by hybrid discontinuous elements',
  options: (values) => ({
    degree: z
      .int()
      .min(1)
      .max(3)
      .default(1)
      .describe('k: BDM elements of degree k, and a tangential velocity of degree k - 1 on the edges'),
    pressure: z
      .enum(HDG_PRESSURES)
      .default('averaged')
      .describe(
        "`baseline` and `stabilized` are the paper's. `averaged` is the baseline's mean at each node, and `continuous` gives up the zero divergence.",
      ),
    symmetric: z
      .boolean()
      .default(true)
      .describe("The paper's ε = -1. `false` is ε = 1, which is stable with any penalty."),
    penalty: values
      .positive()
      .optional()
      .describe(
        "τ. The default, k (k + 1) h × perimeter / (2 × area), is safe on any triangle. The paper's 6 is barely so on right isosceles ones.",
      ),
    normalOutflow: z
      .boolean()
      .default(false)
      .describe("Holds the tangential velocity at zero on open boundaries: the paper's TVNF condition"),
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
