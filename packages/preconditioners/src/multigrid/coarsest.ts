import type { Arena } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';
import type { Operator, SparseMatrix } from '@oseen/linalg';

/** A diagonal entry or pivot below this share of the magnitudes that were summed into it is a zero, blurred by rounding. */
const ROUNDING = 1e-14;

/**
 * A diagonal entry or pivot, or in place of a zero one the magnitude it would have without cancellation. That ties a
 * floating part of the domain to the ground by one spring, which bears no load if the right-hand side is consistent.
 */
export function grounded(pivot: number, magnitude: number): number {
  return Math.abs(pivot) <= ROUNDING * magnitude ? magnitude || 1 : pivot;
}

/**
 * Dense elimination of a small matrix whose symmetric part is semidefinite, so that it needs no row exchanges. It stays
 * bounded on a null space. `magnitudes` are those of the terms behind each diagonal entry, and are read by `refresh`.
 */
export function coarsestSolver(
  arena: Arena,
  matrix: SparseMatrix,
  magnitudes: Float64Array,
): Operator & { refresh(): void } {
  const { rows: n, rowStart, columnIndex } = matrix.pattern;
  const width = matrix.block.rows;
  const entries = arena.f64(n * n);
  const factors = Array.from({ length: n }, (_, i) => entries.subarray(i * n, (i + 1) * n));

  function refresh(): void {
    const summed = magnitudes.slice();
    factors.forEach((row, i) => {
      row.fill(0);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) row[columnIndex[k]] = matrix.values[k];
      for (let k = 0; k < i; k++) {
        if (row[k] === 0) continue;
        const pivotRow = factors[k];
        const multiplier = (row[k] /= pivotRow[k]);
        for (let j = k + 1; j < n; j++) row[j] -= multiplier * pivotRow[j];
        summed[i] += Math.min(1, Math.abs(multiplier)) * summed[k];
      }
      row[i] = grounded(row[i], summed[i]);
    });
  }

  const apply = (b: Float64Array, x: Float64Array): void => loops.denseSolve(1, n, width, entries, b, x);
  refresh();
  return { rows: matrix.rows, columns: matrix.columns, apply, refresh };
}
