import { kernel } from '../kernel.js';

/** Row i of y = the sum of `radix` rows of x, each times a complex factor. A row holds `width` complex numbers. */
export const mixRows =
  kernel<
    [
      rows: number,
      radix: number,
      sources: Int32Array,
      factors: Float64Array,
      width: number,
      x: Float64Array,
      y: Float64Array,
    ]
  >('mixRows');

/** Solves a tridiagonal system with -1 beside its diagonal along each row, in place, given its inverted pivots. */
export const solveRows =
  kernel<[rows: number, n: number, stride: number, inversePivots: Float64Array, x: Float64Array]>('solveRows');
