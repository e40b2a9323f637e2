import { insert, takeSmallest } from './index-set';
import { addF64, f64At, i32At, setF64, setI32 } from './memory';

// A = R^T R - E, where A is the matrix in `order`, scaled to a unit diagonal. R's diagonal is stored apart, as its
// reciprocals. All of this is one task.

/** A smaller pivot of the scaled matrix has lost most of its digits. */
const SMALLEST_PIVOT: f64 = 1e-10;

/** Files row k of R under the column of its entry `at`, which is where it is needed next. Lists hold k + 1. */
function enlist(k: i32, at: i32, start: usize, column: usize, first: usize, next: usize, cursor: usize): void {
  if (at === i32At(start, k + 1)) return;
  setI32(cursor, k, at);
  setI32(next, k, i32At(first, i32At(column, at)));
  setI32(first, i32At(column, at), k + 1);
}

/**
 * Factorises from row progress[0] on, and stops early if R has fewer than n free entries, or sets progress[1] at a
 * pivot that is not positive. An entry of column j is dropped if it is below limits[j] before its row is divided.
 * `first`, `row`, `words` and `summary` start as zeros.
 */
// prettier-ignore
export function incompleteCholeskyRows(
  task: i32, tasks: i32, n: i32, rowStart: usize, columnIndex: usize, values: usize,
  order: usize, place: usize, scale: usize, limits: usize, shift: f64,
  start: usize, column: usize, r: usize, capacity: i32, reciprocals: usize,
  first: usize, next: usize, cursor: usize, row: usize, words: usize, summary: usize, progress: usize,
): void {
  for (let i = i32At(progress, 0); i < n && capacity - i32At(start, i) >= n; setI32(progress, 0, ++i)) {
    const source = i32At(order, i);
    for (let k = i32At(rowStart, source), end = i32At(rowStart, source + 1); k < end; k++) {
      const j = i32At(columnIndex, k);
      if (i32At(place, j) < i) continue;
      setF64(row, i32At(place, j), f64At(scale, source) * f64At(values, k) * f64At(scale, j));
      insert(words, summary, i32At(place, j));
    }
    for (let k = i32At(first, i) - 1; k >= 0;) {
      const at = i32At(cursor, k);
      const following = i32At(next, k) - 1;
      for (let u = at, end = i32At(start, k + 1); u < end; u++) {
        const j = i32At(column, u);
        if (f64At(row, j) === 0) insert(words, summary, j);
        addF64(row, j, -f64At(r, at) * f64At(r, u));
      }
      enlist(k, at + 1, start, column, first, next, cursor);
      k = following;
    }

    const pivot = f64At(row, i) + shift;
    if (pivot <= SMALLEST_PIVOT) {
      setI32(progress, 1, 1);
      return;
    }
    setF64(reciprocals, i, 1 / sqrt(pivot));
    let end = i32At(start, i);
    for (let j = takeSmallest(words, summary, i, n); j < n; j = takeSmallest(words, summary, j, n)) {
      if (j > i && abs(f64At(row, j)) > f64At(limits, j)) {
        setI32(column, end, j);
        setF64(r, end++, f64At(row, j) * f64At(reciprocals, i));
      }
      setF64(row, j, 0);
    }
    setI32(start, i + 1, end);
    enlist(i, i32At(start, i), start, column, first, next, cursor);
  }
}

/** y = S R^-1 R^-T S x, with the scaling S. */
// prettier-ignore
export function incompleteCholeskySolve(
  task: i32, tasks: i32, n: i32, order: usize, scale: usize, start: usize, column: usize, r: usize, reciprocals: usize,
  x: usize, work: usize, y: usize,
): void {
  for (let i = 0; i < n; i++) setF64(work, i, f64At(scale, i32At(order, i)) * f64At(x, i32At(order, i)));
  for (let i = 0; i < n; i++) {
    const value = f64At(work, i) * f64At(reciprocals, i);
    setF64(work, i, value);
    for (let k = i32At(start, i), end = i32At(start, i + 1); k < end; k++) addF64(work, i32At(column, k), -value * f64At(r, k));
  }
  for (let i = n - 1; i >= 0; i--) {
    let sum = f64At(work, i);
    for (let k = i32At(start, i), end = i32At(start, i + 1); k < end; k++) sum -= f64At(r, k) * f64At(work, i32At(column, k));
    setF64(work, i, sum * f64At(reciprocals, i));
    setF64(y, i32At(order, i), f64At(scale, i32At(order, i)) * f64At(work, i));
  }
}
