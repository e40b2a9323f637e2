import { kernel } from '../kernel.js';

/** x = U^-1 L^-1 b for each of `width` components, where L has a unit diagonal and shares its rows with U. One task. */
export const denseSolve =
  kernel<[n: number, width: number, factors: Float64Array, b: Float64Array, x: Float64Array]>('denseSolve');
