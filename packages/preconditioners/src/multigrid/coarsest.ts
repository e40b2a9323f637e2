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
export function coarsestSolver(matrix: SparseMatrix, magnitudes: Float64Array): Operator & { refresh(): void } {
  const { rows: n, rowStart, columnIndex } = matrix.pattern;
  const width = matrix.block.rows;
  const factors = Array.from({ length: n }, () => new Float64Array(n));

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

  function apply(b: Float64Array, x: Float64Array): void {
    for (let c = 0; c < width; c++) {
      for (let i = 0; i < n; i++) {
        let sum = b[i * width + c];
        for (let j = 0, row = factors[i]; j < i; j++) sum -= row[j] * x[j * width + c];
        x[i * width + c] = sum;
      }
      for (let i = n - 1; i >= 0; i--) {
        let sum = x[i * width + c];
        for (let j = i + 1, row = factors[i]; j < n; j++) sum -= row[j] * x[j * width + c];
        x[i * width + c] = sum / factors[i][i];
      }
    }
  }

  refresh();
  return { rows: matrix.rows, columns: matrix.columns, apply, refresh };
}
