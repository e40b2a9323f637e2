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
  description: 'Steady flow in 2D around a re-entrant corner, without grading',
  options: (values) => ({
    corner: z
      .array(values.number('length'))
      .min(2)
      .max(2)
      .optional()
      .describe('Its point, if the mesh has several. Its angle and λ come from the mesh.'),
    radius: values
      .positive('length')
      .optional()
      .describe('δ, by default an edge at the corner. Keep it near the size of a cell.'),
    weightExponent: values
      .number(undefined, { minimum: 0, maximum: 2 })
      .default(1.6)
      .describe('ν: the test functions carry ρ^(2ν).'),
    basisExponent: values
      .number(undefined, { minimum: -0.5, maximum: 0 })
      .optional()
      .describe(
        's, from λ - 1 to 0, and by default 0.75 (λ - 1): all bases carry ρ^s. With both exponents 0, the method is the classical one.',
      ),
    iteration: z
      .enum(['newton', 'picard'])
      .optional()
      .describe(
        "For Navier-Stokes flow in rotation form, by default `newton`. `picard` is the paper's, and needs slower flow.",
      ),
    uzawa: section({
      relaxation: values.positive().optional().describe("Of the pressure's steps, by default 1"),
      massSolver: z.enum(MASS_SOLVERS).optional().describe("For the pressure's mass matrix, by default `exact`"),
      massSteps: count.optional().describe('Of that solver, by default 5'),
      maxIterations: count.optional().describe('By default 10,000'),
    })
      .optional()
      .describe("Even if empty, it chooses the paper's inexact Uzawa iteration in the place of sparse LU."),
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
