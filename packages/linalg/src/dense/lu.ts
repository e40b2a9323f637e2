import { NonFiniteMatrixError, SingularMatrixError } from '../direct/errors.js';

/** The factors of a small dense matrix. */
export interface DenseLu {
  /** The solution of A x = b, in a new array. */
  solve(b: ArrayLike<number>): Float64Array;
}

/**
 * Factors a small n by n matrix, given by rows, with partial pivoting. It copies the values and holds nothing
 * on the heap. Rows and columns may have any units.
 *
 * @throws SingularMatrixError if a pivot is no larger than the rounding error in it.
 */
export function denseLu(n: number, values: ArrayLike<number>): DenseLu {
  if (values.length !== n * n) throw new RangeError(`A ${n} by ${n} matrix cannot have ${values.length} values.`);
  const a = Float64Array.from(values);
  const broken = a.findIndex((value) => !Number.isFinite(value));
  if (broken >= 0) throw new NonFiniteMatrixError(Math.floor(broken / n), broken % n, a[broken]);
  const rows = Array.from({ length: n }, (_, index) => {
    const entries = a.subarray(index * n, (index + 1) * n);
    return { index, entries, size: entries.reduce((size, value) => Math.max(size, Math.abs(value)), 0) };
  });

  for (let k = 0; k < n; k++) {
    const merit = (i: number): number => Math.abs(rows[i].entries[k]) / rows[i].size || 0;
    let best = k;
    for (let i = k + 1; i < n; i++) if (merit(i) > merit(best)) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivotRow = rows[k].entries;
    let cancelled = 0;
    for (let j = 0; j < k; j++) cancelled += Math.abs(pivotRow[j] * rows[j].entries[k]);
    if (!(Math.abs(pivotRow[k]) > 4 * n * Number.EPSILON * cancelled)) throw new SingularMatrixError(k);
    for (let i = k + 1; i < n; i++) {
      const row = rows[i].entries;
      const multiplier = (row[k] /= pivotRow[k]);
      if (multiplier !== 0) for (let j = k + 1; j < n; j++) row[j] -= multiplier * pivotRow[j];
    }
  }

  return {
    solve(b) {
      if (b.length !== n) throw new RangeError(`A ${n} by ${n} system cannot have ${b.length} right-hand values.`);
      const x = Float64Array.from(rows, ({ index }) => b[index]);
      for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) x[i] -= rows[i].entries[j] * x[j];
      for (let i = n - 1; i >= 0; i--) {
        for (let j = i + 1; j < n; j++) x[i] -= rows[i].entries[j] * x[j];
        x[i] /= rows[i].entries[i];
      }
      return x;
    },
  };
}
