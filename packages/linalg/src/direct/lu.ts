import type { Matrix } from '../operator.js';
import { analyseUnsymmetric } from './analysis.js';
import { SingularMatrixError } from './errors.js';
import {
  Multifrontal,
  plan,
  type DirectOptions,
  type Factorization,
  type FactorizationPlan,
  type Method,
} from './factorization.js';
import { unitSums } from './scaling.js';

const method: Method = {
  symmetric: 0,
  pivotThresholds: [0.01, 0.3, 1],
  analyse: analyseUnsymmetric,
  scale: unitSums,
  Breakdown: SingularMatrixError,
};

/**
 * The inverse of any regular sparse matrix, saddle points included, by multifrontal LU factorisation with scaling and
 * threshold pivoting. The results are the same on any number of threads.
 *
 * @throws SingularMatrixError, NonFiniteMatrixError or HeapLimitError, as does `refresh`.
 * @example
 * using inverse = lu(jacobian);
 * inverse.apply(residual, step);
 */
export function lu(matrix: Matrix, options: DirectOptions = {}): Factorization {
  return new Multifrontal(method, matrix, options);
}

/** Orders and analyses a matrix, to tell what `lu` would cost. */
export function planLu(matrix: Matrix, options: DirectOptions = {}): FactorizationPlan {
  return plan(method, matrix, options);
}
