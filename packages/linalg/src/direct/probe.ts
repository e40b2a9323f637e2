import { Arena } from '@oseen/kernels';
import type { Matrix } from '../operator.js';
import { scramble } from '../ordering/scramble.js';
import { multiplyEntries, norm, scale } from '../vector.js';
import type { Scaling } from './scaling.js';

/** What a trial solve shows of a factorisation, in terms of the scaled matrix, whose norm is about one. */
export interface Probe {
  /** An estimate of the norm of the inverse, and so of the condition number. */
  readonly condition: number;
  /** |b - A x| / (|x| + |b|) */
  readonly backwardError: number;
  /** The largest unknown. If the matrix is singular, this is one that it does not determine. */
  readonly loosest: number;
}

/** Below this, a second step of inverse iteration could not raise the estimate far enough to matter. */
const SUSPECT_CONDITION = 1e8;

/**
 * The pivots of a large singular matrix need not be tiny: rounding errors add up in the last one. But for a random b with
 * entries of order one, |A^-1 b| is near the Frobenius norm of the inverse (Kenney and Laub, 1994).
 */
export function probe(matrix: Matrix, scaling: Scaling, solve: (b: Float64Array, x: Float64Array) => void): Probe {
  using arena = new Arena();
  const n = matrix.rows;
  const [b, x, unscaled] = [arena.f64(n), arena.f64(n), arena.f64(n)];
  const solveScaled = (source: Float64Array): number => {
    for (let i = 0; i < n; i++) b[i] = source[i] / scaling.rows[i];
    solve(b, unscaled);
    for (let i = 0; i < n; i++) x[i] = unscaled[i] / scaling.columns[i];
    return norm(x);
  };
  for (let i = 0; i < n; i++) x[i] = scramble(i) / 2 ** 31;
  const givenNorm = norm(x);
  let condition = solveScaled(x);
  matrix.accumulate(-1, unscaled, b);
  multiplyEntries(scaling.rows, b, b);
  const backwardError = n === 0 ? 0 : norm(b) / (condition + givenNorm);
  if (condition > SUSPECT_CONDITION && condition < Infinity) {
    scale(1 / condition, x);
    condition = Math.max(condition, solveScaled(x));
  }
  let loosest = 0;
  for (let i = 1; i < n; i++) if (Math.abs(x[i]) > Math.abs(x[loosest])) loosest = i;
  return { condition, backwardError, loosest };
}
