import { kernel } from '../kernel.js';

/** partials[task * count + j] = that task's share of vector j . x, for vectors listed by their address in the heap. */
export const multiDot =
  kernel<[n: number, count: number, vectors: Int32Array, x: Float64Array, partials: Float64Array]>('multiDot');

type Combination = [count: number, weights: Float64Array, vectors: Int32Array];

/** y = b y + the weighted sum of the vectors; partials[task] = a share of the new y . y. With b = 0, y is not read. */
export const multiAxpy =
  kernel<[n: number, ...Combination, b: number, y: Float64Array, partials: Float64Array]>('multiAxpy');
