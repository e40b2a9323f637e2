import { f64At, i32At, setF64, setI32, shareStart } from './memory';

/** A smoother alone solves a row whose other entries add up to less than this share of its diagonal. */
const DOMINANT: f64 = 0.1;

/** Each row's diagonal entry, and whether the row is settled: so dominant that it needs no coarse grid. */
// prettier-ignore
export function rowMeasures(
  task: i32, tasks: i32, rows: i32, rowStart: usize, columnIndex: usize, values: usize, diagonal: usize, settled: usize,
): void {
  const lastRow = shareStart(task + 1, tasks, rows);
  for (let i = shareStart(task, tasks, rows); i < lastRow; i++) {
    let own: f64 = 0;
    let beside: f64 = 0;
    for (let k = i32At(rowStart, i), end = i32At(rowStart, i + 1); k < end; k++) {
      if (i32At(columnIndex, k) === i) own = f64At(values, k);
      else beside += abs(f64At(values, k));
    }
    setF64(diagonal, i, own);
    setI32(settled, i, <i32>(beside <= DOMINANT * abs(own)));
  }
}

/**
 * D^-1 F on the pattern of A, where F keeps the strong ties. The strength of a tie is -a_ij s_i s_j, with the sign of
 * a_ii, and it is strong if it exceeds `threshold` times the largest in its row. Other entries become zero and move to
 * the diagonal, so that F acts on the near null vector as A does. A row with no ties is all zero.
 */
// prettier-ignore
export function filterRows(
  task: i32, tasks: i32, rows: i32, rowStart: usize, columnIndex: usize, values: usize,
  diagonal: usize, scale: usize, nearNull: usize, threshold: f64, filtered: usize,
): void {
  const lastRow = shareStart(task + 1, tasks, rows);
  for (let i = shareStart(task, tasks, rows); i < lastRow; i++) {
    const start = i32At(rowStart, i);
    const end = i32At(rowStart, i + 1);
    const rowScale = -copysign(1.0, f64At(diagonal, i)) * f64At(scale, i);
    let largest: f64 = 0;
    for (let k = start; k < end; k++) {
      const strength = rowScale * f64At(values, k) * f64At(scale, i32At(columnIndex, k));
      setF64(filtered, k, strength);
      if (strength > largest) largest = strength;
    }
    let lumped: f64 = 0;
    let ties: f64 = 0;
    for (let k = start; k < end; k++) {
      const term = f64At(values, k) * f64At(nearNull, i32At(columnIndex, k));
      if (f64At(filtered, k) > threshold * largest) ties -= term;
      else lumped += term;
    }
    // Lumping can leave a diagonal near zero, which the sum of the ties then replaces as the divisor.
    const reciprocal = ties === 0 ? 0 : 1 / (lumped / ties > 1 ? lumped : ties);
    for (let k = start; k < end; k++) {
      const kept = f64At(filtered, k) > threshold * largest ? f64At(values, k) * f64At(nearNull, i) : 0;
      setF64(filtered, k, reciprocal * (i32At(columnIndex, k) === i ? lumped : kept));
    }
  }
}
