import { kernel } from '../kernel.js';

/** y = a x + b y. With b = 0, y is not read. */
export const axpby = kernel<[n: number, a: number, x: Float64Array, b: number, y: Float64Array]>('axpby');

/** y = d x, entry by entry. */
export const multiplyEntries =
  kernel<[n: number, d: Float64Array, x: Float64Array, y: Float64Array]>('multiplyEntries');

/** partials[task] = that task's share of x . y */
export const dot = kernel<[n: number, x: Float64Array, y: Float64Array, partials: Float64Array]>('dot');

/** Group k of y = group index[k] of x, for n groups of `width` entries. */
export const gather = kernel<[n: number, width: number, index: Int32Array, x: Float64Array, y: Float64Array]>('gather');

/** Group k of y += group index[k] of x, for those of n groups whose index is not negative. */
export const addGathered =
  kernel<[n: number, width: number, index: Int32Array, x: Float64Array, y: Float64Array]>('addGathered');
