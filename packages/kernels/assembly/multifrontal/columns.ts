import { addProduct, f64At, pairAt, setF64, setPair } from '../memory';

// Loops over rows `from` to `to` of f64 columns. They go two rows at a time, and so may touch row `to` too.

export function clear(column: usize, from: i32, to: i32): void {
  for (let i = from; i < to; i += 2) setPair(column, i, f64x2.splat(0));
}

export function copyScaled(factor: f64, source: usize, target: usize, from: i32, to: i32): void {
  const a = f64x2.splat(factor);
  for (let i = from; i < to; i += 2) setPair(target, i, f64x2.mul(a, pairAt(source, i)));
}

export function largestIn(column: usize, from: i32, to: i32): f64 {
  let largest = f64x2.splat(0);
  for (let i = from; i < to; i += 2) largest = f64x2.pmax(largest, f64x2.abs(pairAt(column, i)));
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** target -= a column */
export function subtractOne(target: usize, from: i32, to: i32, column: usize, a: f64): void {
  const minusA = f64x2.splat(-a);
  for (let i = from; i < to; i += 2) setPair(target, i, addProduct(pairAt(target, i), minusA, pairAt(column, i)));
}

/** target -= a, b, c and d times four columns that lie `step` bytes apart. */
// prettier-ignore
export function subtractFour(
  target: usize, from: i32, to: i32, first: usize, step: usize, a: f64, b: f64, c: f64, d: f64,
): void {
  const aa = f64x2.splat(a), bb = f64x2.splat(b), cc = f64x2.splat(c), dd = f64x2.splat(d);
  const second = first + step, third = second + step, fourth = third + step;
  for (let at = <usize>from << 3, end = <usize>to << 3; at < end; at += 16) {
    const left = addProduct(f64x2.mul(aa, v128.load(first + at)), bb, v128.load(second + at));
    const right = addProduct(f64x2.mul(cc, v128.load(third + at)), dd, v128.load(fourth + at));
    v128.store(target + at, f64x2.sub(v128.load(target + at), f64x2.add(left, right)));
  }
}

export function swapEntries(column: usize, i: i32, j: i32): void {
  const kept = f64At(column, i);
  setF64(column, i, f64At(column, j));
  setF64(column, j, kept);
}
