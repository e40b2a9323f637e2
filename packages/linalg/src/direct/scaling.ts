import type { Arena } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';
import type { SparseMatrix } from '../sparse/sparse-matrix.js';
import { NonFiniteMatrixError, NotPositiveDefiniteError, SingularMatrixError } from './errors.js';

/** diag(rows) A diag(columns) has entries of order one at most, whatever the units of A. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

const MAX_SWEEPS = 40;
/** How far a sum may be from one. It must be less than the ratio of velocities to pressures. */
const BALANCE = 1.1;

export function checkFinite({ pattern: { rowStart, columnIndex }, values }: SparseMatrix): void {
  for (let k = 0; k < values.length; k++) {
    if (Number.isFinite(values[k])) continue;
    throw new NonFiniteMatrixError(rowStart.findIndex((start) => start > k) - 1, columnIndex[k], values[k]);
  }
}

export function unitDiagonal(arena: Arena, { rows, pattern, values }: SparseMatrix): Scaling {
  const scale = arena.f64(rows);
  for (let i = 0; i < rows; i++) {
    const diagonal = pattern.position(i, i);
    if (diagonal < 0 || values[diagonal] <= 0) throw new NotPositiveDefiniteError(i);
    scale[i] = 1 / Math.sqrt(values[diagonal]);
  }
  return { rows: scale, columns: scale };
}

/**
 * Makes the magnitudes in each row and column sum to about one (Sinkhorn and Knopp, 1967). Unlike scaling by
 * largest entries, this cannot leave the velocity block of a saddle point matrix tiny next to the constraints,
 * where all its pivots would be delayed.
 */
export function unitSums(arena: Arena, { rows: n, pattern, values }: SparseMatrix): Scaling {
  const [rows, columns, sums] = [arena.f64(n), arena.f64(n).fill(1), arena.f64(n)];
  for (let sweep = 0, balanced = false; !balanced && sweep < MAX_SWEEPS; sweep++) {
    loops.balanceRows(1, n, pattern.rowStart, pattern.columnIndex, values, rows, columns, sums.fill(0));
    const emptyRow = rows.indexOf(Infinity);
    if (emptyRow >= 0) throw new SingularMatrixError(emptyRow, `row ${emptyRow} is zero`);
    balanced = true;
    for (let j = 0; j < n; j++) {
      if (sums[j] === 0) throw new SingularMatrixError(j);
      const sum = sums[j] * columns[j];
      balanced &&= sum < BALANCE && sum > 1 / BALANCE;
      columns[j] = 1 / sums[j];
    }
  }
  return { rows, columns };
}
