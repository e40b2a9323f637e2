import { Arena } from '@oseen/kernels';
import { SparseMatrix } from '@oseen/linalg';
import { aggregation } from './algebraic.js';
import { galerkinMultigrid, type Multigrid, type MultigridOptions } from './hierarchy.js';
import { measureRows } from './row-measures.js';

/**
 * One multigrid cycle over nested spaces, with Galerkin coarse matrices. The prolongations are scalar and listed from
 * the finest: the first leads to the matrix's own nodes. They are copied, and need not know of prescribed values.
 * If the last space is still large, aggregation goes on below it.
 */
export function geometricMultigrid(
  matrix: SparseMatrix,
  prolongations: readonly SparseMatrix[],
  options: MultigridOptions = {},
): Multigrid {
  const below = aggregation();
  const coarsen = (fine: SparseMatrix, level: number): SparseMatrix | undefined =>
    level < prolongations.length ? fitted(prolongations[level], fine, level) : below(fine, level);
  return galerkinMultigrid(matrix, coarsen, options);
}

/** A copy for all of the matrix's components, which leaves prescribed values alone. */
function fitted({ pattern, values, block }: SparseMatrix, matrix: SparseMatrix, level: number): SparseMatrix {
  if (!block.shared || pattern.rows !== matrix.pattern.rows) {
    throw new RangeError(
      `Prolongation ${level} must be scalar, with a row for each of ${matrix.pattern.rows} nodes, and it has ` +
        `${pattern.rows} rows. List the prolongations from the finest.`,
    );
  }
  using arena = new Arena();
  const { settled } = measureRows(arena, matrix);
  const prolongation = new SparseMatrix(pattern, matrix.block);
  prolongation.values.set(values);
  settled.forEach((isSettled, i) => {
    if (isSettled) prolongation.values.fill(0, pattern.rowStart[i], pattern.rowStart[i + 1]);
  });
  return prolongation;
}
