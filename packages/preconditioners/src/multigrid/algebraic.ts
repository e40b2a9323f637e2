import { Arena } from '@oseen/kernels';
import type { SparseMatrix } from '@oseen/linalg';
import { galerkinMultigrid, type Coarsening, type Multigrid, type MultigridOptions } from './hierarchy.js';
import { smoothedProlongation } from './smoothed-prolongation.js';

/** The options of `algebraicMultigrid`. */
export interface AlgebraicMultigridOptions extends MultigridOptions {
  /** A vector that the matrix nearly annihilates, with one value per node. Default: the constant. */
  readonly nearNullSpace?: Float64Array;
  /** A coupling is strong if it exceeds this share of the strongest in its row. Default 0.45. */
  readonly threshold?: number;
}

export const DEFAULT_THRESHOLD = 0.45;

/** Dense elimination takes over at this many nodes. */
const COARSEST = 150;

/** Smoothed aggregation, until the grid is small. If no node has a strong tie, the next grid is empty. */
export function aggregation({
  nearNullSpace,
  threshold = DEFAULT_THRESHOLD,
}: AlgebraicMultigridOptions = {}): Coarsening {
  return (matrix, level) => {
    const nodes = matrix.pattern.rows;
    if (nodes <= COARSEST) return undefined;
    using arena = new Arena();
    const nearNull = level === 0 && nearNullSpace ? nearNullSpace : arena.uninitialized(nodes).fill(1);
    return smoothedProlongation(matrix, nearNull, threshold);
  };
}

/**
 * One cycle of smoothed aggregation multigrid, for a scalar or shared matrix of diffusion, with or without reaction and
 * convection. For a symmetric semidefinite matrix it is symmetric and definite, so CG and MINRES can use it.
 */
export function algebraicMultigrid(matrix: SparseMatrix, options: AlgebraicMultigridOptions = {}): Multigrid {
  const { nearNullSpace, threshold = 0 } = options;
  if (nearNullSpace && (nearNullSpace.length !== matrix.pattern.rows || !nearNullSpace.every(Number.isFinite))) {
    throw new RangeError(`The near null space needs a finite value for each of the ${matrix.pattern.rows} nodes.`);
  }
  if (!(threshold >= 0 && threshold < 1))
    throw new RangeError(`The threshold must lie in [0, 1), not at ${threshold}.`);
  return galerkinMultigrid(matrix, aggregation(options), options);
}
