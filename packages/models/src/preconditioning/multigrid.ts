import type { FreeNodes, FunctionSpace } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import type { Inverse, SparseMatrix } from '@oseen/linalg';
import { geometricMultigrid, type MultigridOptions } from '@oseen/preconditioners';
import { nodeSpacing, widthOf } from '../flow/width.js';
import { prolongations } from './prolongations.js';

/** One cycle for a block: down the nested finite element spaces as far as they go, and by aggregation below them. */
export function nestedMultigrid(
  matrix: SparseMatrix,
  free: FreeNodes,
  refinements: number,
  options: MultigridOptions = { smoother: 'ilu0' },
): Inverse {
  using arena = new Arena();
  return geometricMultigrid(
    matrix,
    prolongations(free, refinements).map((P) => arena.own(P)),
    options,
  );
}

/** ILU(0) takes more iterations the more nodes diffusion couples. Past this many in a line, multigrid is quicker. */
const LONGEST_REACH = 6;

/** The diffusivity times the step from which a space's block needs multigrid. In a narrow domain it never does. */
export function multigridThreshold(space: FunctionSpace): number {
  const reach = LONGEST_REACH * nodeSpacing(space);
  return reach < widthOf(space.mesh) / 4 ? reach ** 2 : Infinity;
}
