import type { Matrix } from '../operator.js';
import type { SparseMatrix } from '../sparse/sparse-matrix.js';
import { analyse } from './analysis.js';
import { NotPositiveDefiniteError } from './errors.js';
import {
  Multifrontal,
  plan,
  type DirectOptions,
  type Factorization,
  type FactorizationPlan,
  type Method,
} from './factorization.js';
import { unitDiagonal } from './scaling.js';

/** Mirrored entries may differ by this part of the diagonal: the rounding errors of an assembly. */
const ASYMMETRY = 1e-11;

const method: Method = {
  symmetric: 1,
  pivotThresholds: [0],
  analyse: (matrix, ordering) => analyse(matrix.pattern, ordering),
  scale(arena, matrix) {
    const scaling = unitDiagonal(arena, matrix);
    checkSymmetric(matrix, scaling.rows);
    return scaling;
  },
  Breakdown: NotPositiveDefiniteError,
};

/**
 * The inverse of a sparse symmetric positive definite matrix, which must hold both of its triangles, by
 * multifrontal Cholesky factorisation. The results are the same on any number of threads.
 *
 * @throws NotPositiveDefiniteError, NonFiniteMatrixError or HeapLimitError, as does `refresh`.
 * @example
 * using inverse = cholesky(laplacian);
 * inverse.apply(b, x);
 */
export function cholesky(matrix: Matrix, options: DirectOptions = {}): Factorization {
  return new Multifrontal(method, matrix, options);
}

/** Orders and analyses a matrix, to tell what `cholesky` would cost. */
export function planCholesky(matrix: Matrix, options: DirectOptions = {}): FactorizationPlan {
  return plan(method, matrix, options);
}

function checkSymmetric({ rows, pattern: { rowStart, columnIndex }, values }: SparseMatrix, scale: Float64Array): void {
  // As the rows go by, each column asks for its mirror images in ascending order.
  const cursor = rowStart.slice();
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columnIndex[k];
      while (cursor[j] < rowStart[j + 1] - 1 && columnIndex[cursor[j]] < i) cursor[j]++;
      const mirrored = columnIndex[cursor[j]] === i ? values[cursor[j]] : 0;
      if (Math.abs(values[k] - mirrored) * scale[i] * scale[j] <= ASYMMETRY) continue;
      throw new NotPositiveDefiniteError(i, `has ${values[k]} in column ${j}, but its mirror image is ${mirrored}`);
    }
  }
}
