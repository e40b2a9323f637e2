import type { FreeNodes } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import type { Inverse, SparseMatrix } from '@oseen/linalg';
import { geometricMultigrid, type MultigridOptions } from '@oseen/preconditioners';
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
