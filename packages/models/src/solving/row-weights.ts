import type { ReducedSystem } from '@oseen/fem';
import { diagonalOf } from '@oseen/linalg';

/**
 * Writes |d_i|^(-1/2) for each equation, where d is the diagonal, or for a constraint such as continuity that of its
 * Schur complement. All weighted residuals of a flow then have one unit, so a tolerance means the same in m and mm.
 */
export function findRowWeights(reduced: ReducedSystem, weights: Float64Array): void {
  const { unknowns } = reduced;
  weights.fill(0);
  for (const { row, column, matrix } of reduced.parts) {
    if (row !== column) continue;
    const sum = unknowns.slice(weights, row);
    diagonalOf(matrix).forEach((value, i) => (sum[i] += Math.abs(value)));
  }
  // A flow's second space is its pressure.
  const first = unknowns.slice(weights, 0);
  for (const { pattern, values, block } of unknowns.spaces.length > 1 ? reduced.partsOf(1, 0) : []) {
    const schur = unknowns.slice(weights, 1);
    const n = block.columns;
    for (let i = 0; i < pattern.rows; i++) {
      for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
        for (let c = 0; c < n; c++) schur[i] += values[k * n + c] ** 2 / first[pattern.columnIndex[k] * n + c];
      }
    }
  }
  for (let i = 0; i < weights.length; i++) weights[i] = weights[i] > 0 ? 1 / Math.sqrt(weights[i]) : 1;
}
