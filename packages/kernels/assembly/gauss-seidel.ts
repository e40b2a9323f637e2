import { addProduct, f64At, i32At, pairAt, setF64, setPair, shareStart, splatAt } from './memory';

// Hybrid Gauss-Seidel for a scalar matrix on 1 to 4 components: each task sweeps its own rows, and sees the other
// tasks' unknowns as they were before the sweep.

/**
 * The reciprocal of each diagonal entry. It is raised where couplings to other tasks could make the sweep diverge, after
 * Baker, Falgout, Kolev and Yang (SIAM J. Sci. Comput. 33, 2011). A row with no diagonal gets 0.
 */
// prettier-ignore
export function sweepWeights(
  task: i32, tasks: i32, rows: i32, rowStart: usize, columnIndex: usize, values: usize, weights: usize,
): void {
  const first = shareStart(task, tasks, rows);
  const last = shareStart(task + 1, tasks, rows);
  for (let i = first; i < last; i++) {
    let diagonal: f64 = 0;
    let outside: f64 = 0;
    for (let k = i32At(rowStart, i), end = i32At(rowStart, i + 1); k < end; k++) {
      const j = i32At(columnIndex, k);
      if (j === i) diagonal = f64At(values, k);
      if (j < first || j >= last) outside += abs(f64At(values, k));
    }
    const size = max(abs(diagonal), (abs(diagonal) + outside) / 1.5);
    setF64(weights, i, diagonal === 0 ? 0 : copysign(1 / size, diagonal));
  }
}

/** One sweep, with `step` 1 (forward) or -1 (backward). `old` is a copy of x, and is not read by a lone task. */
// prettier-ignore
export function gaussSeidelSweep(
  task: i32, tasks: i32, rows: i32, rowStart: usize, columnIndex: usize, values: usize, weights: usize,
  width: i32, step: i32, b: usize, old: usize, x: usize,
): void {
  const first = shareStart(task, tasks, rows);
  const count = <u32>(shareStart(task + 1, tasks, rows) - first);
  for (let i = step > 0 ? first : first + count - 1; <u32>(i - first) < count; i += step) {
    const start = i32At(rowStart, i);
    const end = i32At(rowStart, i + 1);
    if (width === 1) {
      let sum: f64 = 0;
      for (let k = start; k < end; k++) {
        const j = i32At(columnIndex, k);
        sum += f64At(values, k) * f64At(select(x, old, <u32>(j - first) < count), j);
      }
      setF64(x, i, f64At(x, i) + f64At(weights, i) * (f64At(b, i) - sum));
      continue;
    }
    let low = f64x2.splat(0);
    let high = low;
    for (let k = start; k < end; k++) {
      const j = i32At(columnIndex, k);
      const source = select(x, old, <u32>(j - first) < count);
      low = addProduct(low, splatAt(values, k), pairAt(source, width * j));
      high = addProduct(high, splatAt(values, k), pairAt(source, width * j + width - 2));
    }
    // The first and the last two components: with fewer than four, the pairs overlap and agree.
    const weight = splatAt(weights, i);
    const last = width * i + width - 2;
    high = addProduct(pairAt(x, last), weight, f64x2.sub(pairAt(b, last), high));
    setPair(x, width * i, addProduct(pairAt(x, width * i), weight, f64x2.sub(pairAt(b, width * i), low)));
    setPair(x, last, high);
  }
}
