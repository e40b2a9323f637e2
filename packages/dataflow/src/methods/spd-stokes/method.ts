import { z } from 'zod';
import { count } from '../../case/schema/values.js';
import type { Method } from '../method.js';
import { needs } from '../scope.js';
import { STEADY_FLOW_KEYS } from '../steady/data.js';
import { fieldObservers } from '../steady/observers.js';
import { spdStokesStage, type SpdOptions } from './model.js';

const DEGREES = [1, 2, 3];
const PAIRS = [...'PQ'].flatMap((R) => DEGREES.flatMap((l) => DEGREES.map((m) => `${R}${l}-${R}${m}`)));

export const spdStokesMethod: Method<SpdOptions> = {
  title: 'the SPD least-squares method',
  description: 'Steady Stokes flow by least squares, as a positive definite system',
  options: (values) => ({
    elements: z.enum(PAIRS).default('P2-P1').describe('Any degrees from 1 to 3, in 2D or 3D'),
    stabilization: z
      .enum(['residuals', 'bubbles'])
      .default('residuals')
      .describe(
        "`residuals` is the paper's I, with nothing to tune, and `bubbles` its II, for rough solutions and forces.",
      ),
    gamma: values.positive().optional().describe("The weight of the facets' bubbles, by default 1"),
    divergenceWeight: values
      .positive()
      .default(1)
      .describe('Not in the paper. More conserves mass better, and takes more iterations.'),
    auxiliarySolver: z
      .enum(['cholesky', 'multigrid'])
      .default('cholesky')
      .describe(
        'For the Poisson problem of degree 1 that gives the norm. `multigrid` is one V-cycle, and changes the solution.',
      ),
    innerProduct: z
      .enum(['gradient', 'full'])
      .default('gradient')
      .describe('Of that problem. `full` adds the mass, and so depends on the unit of length.'),
    lumped: z.boolean().default(false).describe('Integrates that product by the vertex rule'),
    maxIterations: count.default(10_000).describe('Of CG'),
  }),
  complete(given, refuse) {
    if (given.stabilization === 'bubbles') return { ...given, gamma: given.gamma ?? 1 };
    if (given.gamma) refuse('gamma', 'This has no effect unless the stabilization is bubbles.');
    return given;
  },
  scope: {
    keys: [...STEADY_FLOW_KEYS, 'solver.tolerance', 'solver.preconditioner'],
    equations: ['stokes'],
    boundaries: ['wall', 'velocity', 'inflow', 'outflow', 'pressure'],
  },
  *problems({ solver: { preconditioner }, discretization }) {
    const path = ['solver', 'preconditioner'];
    if (preconditioner !== 'auto' && preconditioner !== 'direct') yield needs(this, path, 'auto or direct here');
    if (preconditioner === 'direct' && discretization.auxiliarySolver === 'multigrid')
      yield { path, message: 'A direct solve has no use for the auxiliary solver multigrid. Remove one of the two.' };
  },
  model: ({ use }) => use(spdStokesStage),
  observers: fieldObservers,
};
