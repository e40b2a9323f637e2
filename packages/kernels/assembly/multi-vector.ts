import {
  addF64,
  addProduct,
  f64At,
  i32At,
  laneSum,
  pairAt,
  rangeDot,
  setF64,
  setPair,
  shareStart,
  splatAt,
} from './memory';

// Both kernels work on many vectors, listed by address. They go piece by piece, so that the one vector that meets all
// the others stays in the first cache, and take four vectors at a time, which keeps four streams from memory open.

const PIECE = 1024;

function vectorAt(vectors: usize, j: i32): usize {
  return <usize>i32At(vectors, j);
}

/** partials[task * count + j] = the task's share of vectors[j] . x */
export function multiDot(task: i32, tasks: i32, n: i32, count: i32, vectors: usize, x: usize, partials: usize): void {
  const sums = partials + ((<usize>(task * count)) << 3);
  for (let j = 0; j < count; j++) setF64(sums, j, 0);
  const last = shareStart(task + 1, tasks, n);
  for (let start = shareStart(task, tasks, n); start < last; start += PIECE) {
    const end = min(start + PIECE, last);
    let j = 0;
    for (; j + 3 < count && (end - start) % 2 === 0; j += 4) {
      const v0 = vectorAt(vectors, j);
      const v1 = vectorAt(vectors, j + 1);
      const v2 = vectorAt(vectors, j + 2);
      const v3 = vectorAt(vectors, j + 3);
      let sum0 = f64x2.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      for (let i = start; i < end; i += 2) {
        const pair = pairAt(x, i);
        sum0 = addProduct(sum0, pair, pairAt(v0, i));
        sum1 = addProduct(sum1, pair, pairAt(v1, i));
        sum2 = addProduct(sum2, pair, pairAt(v2, i));
        sum3 = addProduct(sum3, pair, pairAt(v3, i));
      }
      addF64(sums, j, laneSum(sum0));
      addF64(sums, j + 1, laneSum(sum1));
      addF64(sums, j + 2, laneSum(sum2));
      addF64(sums, j + 3, laneSum(sum3));
    }
    for (; j < count; j++) addF64(sums, j, rangeDot(start, end, vectorAt(vectors, j), x));
  }
}

/** y = b y + sum of weights[j] vectors[j], and partials[task] = the task's share of the new y . y */
// prettier-ignore
export function multiAxpy(
  task: i32, tasks: i32, n: i32, count: i32, weights: usize, vectors: usize, b: f64, y: usize, partials: usize,
): void {
  let square: f64 = 0;
  const last = shareStart(task + 1, tasks, n);
  for (let start = shareStart(task, tasks, n); start < last; start += PIECE) {
    const end = min(start + PIECE, last);
    if (b === 0) for (let i = start; i < end; i++) setF64(y, i, 0);
    let kept = b;
    let j = 0;
    for (; j + 3 < count && (end - start) % 2 === 0; j += 4, kept = 1) {
      const v0 = vectorAt(vectors, j);
      const v1 = vectorAt(vectors, j + 1);
      const v2 = vectorAt(vectors, j + 2);
      const v3 = vectorAt(vectors, j + 3);
      const w0 = splatAt(weights, j);
      const w1 = splatAt(weights, j + 1);
      const w2 = splatAt(weights, j + 2);
      const w3 = splatAt(weights, j + 3);
      for (let i = start; i < end; i += 2) {
        let sum = f64x2.mul(f64x2.splat(kept), pairAt(y, i));
        sum = addProduct(addProduct(sum, w0, pairAt(v0, i)), w1, pairAt(v1, i));
        setPair(y, i, addProduct(addProduct(sum, w2, pairAt(v2, i)), w3, pairAt(v3, i)));
      }
    }
    for (; j < count; j++, kept = 1) {
      const v = vectorAt(vectors, j);
      const w = splatAt(weights, j);
      let i = start;
      for (; i + 1 < end; i += 2) setPair(y, i, addProduct(f64x2.mul(f64x2.splat(kept), pairAt(y, i)), w, pairAt(v, i)));
      if (i < end) setF64(y, i, kept * f64At(y, i) + f64At(weights, j) * f64At(v, i));
    }
    if (count === 0) for (let i = start; i < end; i++) setF64(y, i, b * f64At(y, i));
    square += rangeDot(start, end, y, y);
  }
  setF64(partials, task, square);
}
