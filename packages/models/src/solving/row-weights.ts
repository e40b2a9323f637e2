import type { ReducedSystem } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { diagonalOf, type SparseMatrix } from '@oseen/linalg';

/**
 * Writes |d_i|^(-1/2) for each equation, where d is the diagonal, or for a constraint such as continuity that of its
 * Schur complement. All weighted residuals of a flow then have one unit, so a tolerance means the same in m and mm.
 */
export function findRowWeights(reduced: ReducedSystem, weights: Float64Array): void {
  const { unknowns } = reduced;
  using arena = new Arena();
  weights.fill(0);
  for (const { row, column, matrix } of reduced.parts)
    if (row === column)
      addMagnitudes(diagonalOf(matrix, arena.uninitialized(matrix.rows)), unknowns.slice(weights, row));
  const first = unknowns.slice(weights, 0);
  toInverseRoots(first);
  if (unknowns.spaces.length === 1) return;
  // A flow's second space is its pressure.
  for (const constraint of reduced.partsOf(1, 0)) addScaledSquares(constraint, first, unknowns.slice(weights, 1));
  toInverseRoots(weights.subarray(first.length));
}

function addMagnitudes(values: Float64Array, sums: Float64Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += Math.abs(values[i]);
}

function toInverseRoots(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] = values[i] > 0 ? 1 / Math.sqrt(values[i]) : 1;
}

/** sums += the diagonal of B W^2 B^T */
function addScaledSquares({ pattern, values, block }: SparseMatrix, W: Float64Array, sums: Float64Array): void {
  const { rowStart, columnIndex } = pattern;
  const n = block.columns;
  for (let i = 0; i < pattern.rows; i++) {
    let sum = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      for (let c = 0; c < n; c++) {
        const entry = values[k * n + c] * W[columnIndex[k] * n + c];
        sum += entry * entry;
      }
    }
    sums[i] += sum;
  }
}
