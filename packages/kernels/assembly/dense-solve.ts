import { f64At, setF64 } from './memory';

/** x = U^-1 L^-1 b for each of `width` interleaved components. The factors share one n by n array, stored by rows. */
export function denseSolve(_task: i32, _tasks: i32, n: i32, width: i32, factors: usize, b: usize, x: usize): void {
  for (let c = 0; c < width; c++) {
    for (let i = 0; i < n; i++) {
      let sum = f64At(b, i * width + c);
      for (let j = 0; j < i; j++) sum -= f64At(factors, i * n + j) * f64At(x, j * width + c);
      setF64(x, i * width + c, sum);
    }
    for (let i = n - 1; i >= 0; i--) {
      let sum = f64At(x, i * width + c);
      for (let j = i + 1; j < n; j++) sum -= f64At(factors, i * n + j) * f64At(x, j * width + c);
      setF64(x, i * width + c, sum / f64At(factors, i * n + i));
    }
  }
}
