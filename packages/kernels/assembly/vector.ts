import { addF64, addProduct, f64At, i32At, pairAt, rangeDot, setF64, setPair, shareStart } from './memory';

/** y = a x + b y. With b = 0, y is not read, so it may hold anything. */
export function axpby(task: i32, tasks: i32, n: i32, a: f64, x: usize, b: f64, y: usize): void {
  const end = shareStart(task + 1, tasks, n);
  const aa = f64x2.splat(a);
  const bb = f64x2.splat(b);
  let i = shareStart(task, tasks, n);
  if (b === 0) {
    for (; i + 1 < end; i += 2) setPair(y, i, f64x2.mul(aa, pairAt(x, i)));
    if (i < end) setF64(y, i, a * f64At(x, i));
  } else {
    for (; i + 1 < end; i += 2) setPair(y, i, addProduct(f64x2.mul(bb, pairAt(y, i)), aa, pairAt(x, i)));
    if (i < end) setF64(y, i, b * f64At(y, i) + a * f64At(x, i));
  }
}

/** y = d x, entry by entry. */
export function multiplyEntries(task: i32, tasks: i32, n: i32, d: usize, x: usize, y: usize): void {
  const end = shareStart(task + 1, tasks, n);
  let i = shareStart(task, tasks, n);
  for (; i + 1 < end; i += 2) setPair(y, i, f64x2.mul(pairAt(d, i), pairAt(x, i)));
  if (i < end) setF64(y, i, f64At(d, i) * f64At(x, i));
}

/** partials[task] = the task's share of x . y */
export function dot(task: i32, tasks: i32, n: i32, x: usize, y: usize, partials: usize): void {
  setF64(partials, task, rangeDot(shareStart(task, tasks, n), shareStart(task + 1, tasks, n), x, y));
}

/** Group k of y = group index[k] of x, for n groups of `width` entries. */
export function gather(task: i32, tasks: i32, n: i32, width: i32, index: usize, x: usize, y: usize): void {
  const end = shareStart(task + 1, tasks, n);
  let k = shareStart(task, tasks, n);
  if (width === 1) for (; k < end; k++) setF64(y, k, f64At(x, i32At(index, k)));
  for (; k < end; k++) {
    const from = i32At(index, k) * width;
    let c = 0;
    for (; c + 1 < width; c += 2) setPair(y, k * width + c, pairAt(x, from + c));
    if (c < width) setF64(y, k * width + c, f64At(x, from + c));
  }
}

/** Group k of y += group index[k] of x, for those of n groups whose index is not negative. */
export function addGathered(task: i32, tasks: i32, n: i32, width: i32, index: usize, x: usize, y: usize): void {
  for (let k = shareStart(task, tasks, n), end = shareStart(task + 1, tasks, n); k < end; k++) {
    const from = i32At(index, k) * width;
    if (from >= 0) for (let c = 0; c < width; c++) addF64(y, k * width + c, f64At(x, from + c));
  }
}
