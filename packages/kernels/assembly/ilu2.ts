import { insert, takeSmallest } from './index-set';
import { addF64, f64At, i32At, setF64, setI32 } from './memory';

// A = L U + L Ru + Rl U - E, where A is the scaled matrix with its rows and columns in `order`. Each row of U is scaled
// to a largest entry of 1, and L's diagonal takes that scale. Diagonals are stored apart. All of this is one task.

/** The rows have unit length, so a smaller pivot is rounding error, even when tau2 is 0. */
const SMALLEST_PIVOT: f64 = 1e-12;

/** Scales the rows to unit length, and then the columns. */
// prettier-ignore
export function balanceSweep(
  task: i32, tasks: i32, n: i32, rowStart: usize, columnIndex: usize, values: usize,
  rowScale: usize, columnScale: usize, squares: usize,
): void {
  for (let j = 0; j < n; j++) setF64(squares, j, 0);
  for (let i = 0; i < n; i++) {
    const end = i32At(rowStart, i + 1);
    let square: f64 = 0;
    for (let k = i32At(rowStart, i); k < end; k++) {
      const entry = f64At(values, k) * f64At(columnScale, i32At(columnIndex, k));
      square += entry * entry;
    }
    const scale = square === 0 ? 1 : 1 / sqrt(square);
    setF64(rowScale, i, scale);
    for (let k = i32At(rowStart, i); k < end; k++) {
      const entry = scale * f64At(values, k);
      addF64(squares, i32At(columnIndex, k), entry * entry);
    }
  }
  for (let j = 0; j < n; j++) setF64(columnScale, j, f64At(squares, j) === 0 ? 1 : 1 / sqrt(f64At(squares, j)));
}

/** row -= multiplier times row k of a triangle. */
// prettier-ignore
function subtractRow(
  row: usize, words: usize, summary: usize, multiplier: f64, start: usize, column: usize, values: usize, k: i32,
): void {
  for (let u = i32At(start, k), end = i32At(start, k + 1); u < end; u++) {
    const j = i32At(column, u);
    const old = f64At(row, j);
    if (old === 0) insert(words, summary, j);
    setF64(row, j, old - multiplier * f64At(values, u));
  }
}

/** Adds an entry to row i, the last of a triangle. */
function append(start: usize, column: usize, values: usize, i: i32, j: i32, value: f64): void {
  const end = i32At(start, i + 1);
  setI32(column, end, j);
  setF64(values, end, value);
  setI32(start, i + 1, end + 1);
}

/** Starts row i of a triangle, and says whether any row would fit. */
function openRow(start: usize, i: i32, n: i32, capacity: i32): bool {
  setI32(start, i + 1, i32At(start, i));
  return capacity - i32At(start, i) >= n;
}

/**
 * Factorises from row progress[0] on, and stops early if a triangle has fewer than n free entries. It leaves the next
 * row in progress[0], and counts modified pivots in progress[1]. Rl is needed only to check the identity, and is not
 * stored if its capacity is 0. `row`, `words` and `summary` start and end as zeros.
 */
// prettier-ignore
export function ilu2Rows(
  task: i32, tasks: i32, n: i32, rowStart: usize, columnIndex: usize, values: usize,
  order: usize, place: usize, rowScale: usize, columnScale: usize, tau1: f64, tau2: f64,
  lStart: usize, lColumn: usize, l: usize, uStart: usize, uColumn: usize, u: usize,
  ruStart: usize, ruColumn: usize, ru: usize, rlStart: usize, rlColumn: usize, rl: usize, capacities: usize,
  lDiagonal: usize, uDiagonal: usize, row: usize, words: usize, summary: usize, progress: usize,
): void {
  const keepsRl = i32At(capacities, 3) > 0;
  for (let i = i32At(progress, 0); i < n; setI32(progress, 0, ++i)) {
    if (!openRow(lStart, i, n, i32At(capacities, 0)) || !openRow(uStart, i, n, i32At(capacities, 1))) return;
    if (!openRow(ruStart, i, n, i32At(capacities, 2))) return;
    if (keepsRl && !openRow(rlStart, i, n, i32At(capacities, 3))) return;

    const source = i32At(order, i);
    for (let k = i32At(rowStart, source), end = i32At(rowStart, source + 1); k < end; k++) {
      const j = i32At(columnIndex, k);
      setF64(row, i32At(place, j), f64At(rowScale, source) * f64At(values, k) * f64At(columnScale, j));
      insert(words, summary, i32At(place, j));
    }
    insert(words, summary, i);

    for (let k = takeSmallest(words, summary, 0, n); k < i; k = takeSmallest(words, summary, k, n)) {
      const multiplier = f64At(row, k) / f64At(uDiagonal, k);
      setF64(row, k, 0);
      if (!(abs(multiplier) > tau2)) continue;
      subtractRow(row, words, summary, multiplier, uStart, uColumn, u, k);
      if (abs(multiplier) > tau1) {
        subtractRow(row, words, summary, multiplier, ruStart, ruColumn, ru, k);
        append(lStart, lColumn, l, i, k, multiplier);
      } else if (keepsRl) {
        append(rlStart, rlColumn, rl, i, k, multiplier);
      }
    }

    // What is left goes to Ru for now, since it can be sorted by size only when its largest entry is known.
    let scale = max(max(tau2, SMALLEST_PIVOT), abs(f64At(row, i)));
    for (let j = takeSmallest(words, summary, i, n); j < n; j = takeSmallest(words, summary, j, n)) {
      scale = max(scale, abs(f64At(row, j)));
      append(ruStart, ruColumn, ru, i, j, f64At(row, j));
      setF64(row, j, 0);
    }
    const end = i32At(ruStart, i + 1);
    setI32(ruStart, i + 1, i32At(ruStart, i));
    for (let k = i32At(ruStart, i); k < end; k++) {
      const entry = f64At(ru, k) / scale;
      if (abs(entry) > tau1) append(uStart, uColumn, u, i, i32At(ruColumn, k), entry);
      else if (abs(entry) > tau2) append(ruStart, ruColumn, ru, i, i32At(ruColumn, k), entry);
    }
    const pivot = f64At(row, i) / scale;
    const smallest = max(tau2, SMALLEST_PIVOT / scale);
    setF64(row, i, 0);
    if (abs(pivot) < smallest) setI32(progress, 1, i32At(progress, 1) + 1);
    setF64(uDiagonal, i, copysign(max(abs(pivot), smallest), pivot));
    setF64(lDiagonal, i, scale);
  }
}

/** y = C U^-1 L^-1 R x, with the scalings R and C. */
// prettier-ignore
export function ilu2Solve(
  task: i32, tasks: i32, n: i32, order: usize, rowScale: usize, columnScale: usize,
  lStart: usize, lColumn: usize, l: usize, uStart: usize, uColumn: usize, u: usize,
  lDiagonal: usize, uDiagonal: usize, x: usize, work: usize, y: usize,
): void {
  for (let i = 0; i < n; i++) {
    let sum = f64At(rowScale, i32At(order, i)) * f64At(x, i32At(order, i));
    for (let k = i32At(lStart, i), end = i32At(lStart, i + 1); k < end; k++) {
      sum -= f64At(l, k) * f64At(work, i32At(lColumn, k));
    }
    setF64(work, i, sum * (1 / f64At(lDiagonal, i)));
  }
  for (let i = n - 1; i >= 0; i--) {
    let sum = f64At(work, i);
    for (let k = i32At(uStart, i + 1) - 1, first = i32At(uStart, i); k >= first; k--) {
      sum -= f64At(u, k) * f64At(work, i32At(uColumn, k));
    }
    setF64(work, i, sum * (1 / f64At(uDiagonal, i)));
    setF64(y, i32At(order, i), f64At(columnScale, i32At(order, i)) * f64At(work, i));
  }
}
