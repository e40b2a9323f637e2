import { lu } from '@oseen/linalg';
import { ilu0, type Candidate } from '@oseen/preconditioners';
import { affordableLu } from '../preconditioning/affordable-lu.js';
import type { PreconditionerKind } from '../preconditioning/choice.js';
import { factoring } from '../preconditioning/factoring.js';
import { nestedMultigrid } from '../preconditioning/multigrid.js';
import type { ScalarEquations } from './equations.js';

/** Up to this work for each unknown, one steady solve is quicker by LU than by multigrid. */
const LU_FLOPS = 2e5;

/** The preconditioners to try on a scalar, from the cheapest to the sturdiest. `auto` is for a steady one. */
export function scalarPreconditioners(
  equations: ScalarEquations,
  kind: PreconditionerKind | 'auto',
  refinements = 0,
): Candidate[] {
  const [matrix] = equations.reduced.partsOf(0, 0);
  const exact = factoring('direct', 30, equations, lu);
  const incomplete: Candidate = { name: 'ilu0', costs: { refresh: 5, rebuild: Infinity }, build: () => ilu0(matrix) };
  const multigrid: Candidate = {
    name: 'multigrid',
    build: () => nestedMultigrid(matrix, equations.unknowns.free[0], refinements),
  };
  if (kind === 'direct') return [exact];
  if (kind === 'multigrid') return [multigrid, incomplete, exact];
  if (kind !== 'auto') return [incomplete, exact];
  const cheap = affordableLu(equations, LU_FLOPS);
  return cheap ? [cheap, exact] : [multigrid, incomplete, exact];
}
