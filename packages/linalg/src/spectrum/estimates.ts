import { Arena } from '@oseen/kernels';
import type { Eigenpairs } from '../dense/symmetric-eigen.js';
import type { Operator } from '../operator.js';
import { Lanczos, type LanczosOptions } from './lanczos.js';

/** The ends of a spectrum, without its `nullSpace`. They are approached from inside. */
export interface Spectrum {
  readonly lowest: number;
  readonly highest: number;
  /** One of the two, unless the matrix is indefinite. */
  readonly nearestZero: number;
  /** The largest magnitude over the smallest. */
  readonly condition: number;
  readonly iterations: number;
  /** If false, `maxIterations` was reached, and the condition number of a definite matrix is a lower bound. */
  readonly converged: boolean;
}

const byMagnitude = (values: Float64Array): number[] =>
  [...values.keys()].sort((i, j) => Math.abs(values[i]) - Math.abs(values[j]));

/**
 * The extreme eigenvalues and the condition number of a symmetric operator, or of a preconditioner times it, in fixed
 * memory. By default `tolerance` is 0.01 and `maxIterations` 1000.
 *
 * @example
 * const { condition } = estimateSpectrum(A, { preconditioner });
 */
export function estimateSpectrum(A: Operator, options: LanczosOptions = {}): Spectrum {
  const { tolerance = 0.01, maxIterations = 1000 } = options;
  using arena = new Arena();
  const ends = (values: Float64Array): number[] => [0, values.length - 1, byMagnitude(values)[0]];
  const { values, chosen, converged } = new Lanczos(arena, A, options, false).run(ends, tolerance, maxIterations);
  const [lowest, highest, nearestZero] = chosen.map((k) => values[k]);
  const condition = nearestZero === 0 ? Infinity : Math.max(-lowest, highest) / Math.abs(nearestZero);
  return { lowest, highest, nearestZero, condition, iterations: values.length, converged };
}

/** Each lists the places of ascending values, from the most wanted. */
const RANKINGS = {
  'nearest zero': byMagnitude,
  'above zero': (values: Float64Array) => byMagnitude(values).filter((k) => values[k] > 0),
  'below zero': (values: Float64Array) => byMagnitude(values).filter((k) => values[k] < 0),
  lowest: (values: Float64Array) => [...values.keys()],
  highest: (values: Float64Array) => [...values.keys()].reverse(),
};

/** The options of `eigenpairs`. */
export interface EigenpairOptions extends LanczosOptions {
  readonly count: number;
  /** Default 'nearest zero'. */
  readonly which?: 'nearest zero' | 'above zero' | 'below zero' | 'lowest' | 'highest';
}

/**
 * A few eigenpairs of a symmetric operator, or of a preconditioner M times it; the vectors are orthonormal in the
 * product of M^-1. It keeps two vectors for each step. A repeated eigenvalue may be found only once. By default
 * `tolerance` is 1e-6 and `maxIterations` 500.
 */
export function eigenpairs(
  A: Operator,
  options: EigenpairOptions,
): Eigenpairs & Pick<Spectrum, 'iterations' | 'converged'> {
  const { count, which = 'nearest zero', tolerance = 1e-6, maxIterations = 500 } = options;
  if (!(Number.isInteger(count) && count >= 1)) throw new RangeError(`count must be 1 or more, not ${count}.`);
  const wanted = (values: Float64Array): number[] =>
    RANKINGS[which](values)
      .slice(0, count)
      .sort((i, j) => i - j);
  using arena = new Arena();
  const lanczos = new Lanczos(arena, A, options, true);
  const { values, converged } = lanczos.run(
    (all) => (wanted(all).length < count ? [] : wanted(all)),
    tolerance,
    maxIterations,
  );
  const places = wanted(values);
  const chosen = Float64Array.from(places, (k) => values[k]);
  return { values: chosen, vectors: lanczos.vectors(places), iterations: values.length, converged };
}
