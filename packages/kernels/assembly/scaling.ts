import { addF64, f64At, i32At, pairAt, setF64, shareStart } from './memory';

/** scaled = diag(rowScale) A diag(columnScale), on the pattern of A. */
// prettier-ignore
export function scaleEntries(
  task: i32, tasks: i32, rows: i32, rowStart: usize, columnIndex: usize, values: usize,
  rowScale: usize, columnScale: usize, scaled: usize,
): void {
  for (let i = shareStart(task, tasks, rows), last = shareStart(task + 1, tasks, rows); i < last; i++) {
    const factor = f64At(rowScale, i);
    for (let k = i32At(rowStart, i), end = i32At(rowStart, i + 1); k < end; k++) {
      setF64(scaled, k, factor * f64At(values, k) * f64At(columnScale, i32At(columnIndex, k)));
    }
  }
}

/** Finds the row scale that gives |A| diag(columnScale) unit row sums, and adds up the columns of |A| under it. */
// prettier-ignore
export function balanceRows(
  _task: i32, _tasks: i32, rows: i32, rowStart: usize, columnIndex: usize, values: usize,
  rowScale: usize, columnScale: usize, columnSums: usize,
): void {
  for (let i = 0; i < rows; i++) {
    const start = i32At(rowStart, i);
    const end = i32At(rowStart, i + 1);
    let sum: f64 = 0;
    for (let k = start; k < end; k++) sum += abs(f64At(values, k)) * f64At(columnScale, i32At(columnIndex, k));
    const factor = 1 / sum;
    setF64(rowScale, i, factor);
    for (let k = start; k < end; k++) addF64(columnSums, i32At(columnIndex, k), factor * abs(f64At(values, k)));
  }
}

/** result[0] = the largest |d x|, entry by entry. */
export function largestProduct(_task: i32, _tasks: i32, n: i32, d: usize, x: usize, result: usize): void {
  let pair = f64x2.splat(0);
  for (let i = 0; i + 1 < n; i += 2) pair = f64x2.pmax(pair, f64x2.abs(f64x2.mul(pairAt(d, i), pairAt(x, i))));
  const last = n & 1 ? abs(f64At(d, n - 1) * f64At(x, n - 1)) : 0;
  setF64(result, 0, max(last, max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1))));
}
