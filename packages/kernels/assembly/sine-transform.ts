import { addProduct, f64At, i32At, pairAt, setF64, setPair, shareStart, splatAt } from './memory';

/**
 * One pass of a Fourier transform down all columns at once. Each row holds `width` complex numbers, and row i of y is a sum
 * of `radix` rows of x, each with a complex factor.
 */
// prettier-ignore
export function mixRows(
  task: i32, tasks: i32, rows: i32, radix: i32, sources: usize, factors: usize, width: i32, x: usize, y: usize,
): void {
  for (let i = shareStart(task, tasks, rows), last = shareStart(task + 1, tasks, rows); i < last; i++) {
    for (let k = i * radix; k < (i + 1) * radix; k++) {
      const real = splatAt(factors, 2 * k);
      const imaginary = f64x2(-f64At(factors, 2 * k + 1), f64At(factors, 2 * k + 1));
      const from = i32At(sources, k) * width;
      for (let c = 0; c < width; c++) {
        const z = pairAt(x, 2 * (from + c));
        const sum = k === i * radix ? f64x2.splat(0) : pairAt(y, 2 * (i * width + c));
        setPair(y, 2 * (i * width + c), addProduct(addProduct(sum, real, z), imaginary, v128.shuffle<f64>(z, z, 1, 0)));
      }
    }
  }
}

/** Solves a tridiagonal system with -1 beside its diagonal along each row, in place, given its inverted pivots. */
export function solveRows(task: i32, tasks: i32, rows: i32, n: i32, stride: i32, inversePivots: usize, x: usize): void {
  for (let i = shareStart(task, tasks, rows), last = shareStart(task + 1, tasks, rows); i < last; i++) {
    let value: f64 = 0;
    for (let k = i * stride; k < i * stride + n; k++) {
      value = (f64At(x, k) + value) * f64At(inversePivots, k);
      setF64(x, k, value);
    }
    for (let k = i * stride + n - 2; k >= i * stride; k--) {
      value = f64At(x, k) + value * f64At(inversePivots, k);
      setF64(x, k, value);
    }
  }
}
