import { axpy, type Halo } from '@oseen/linalg';
import { meanOf, spreadOf } from '../transport/spread.js';
import { backwardDifference, extrapolate, historyOf, type State } from './history.js';

/**
 * Milne's estimate of the error that the last BDF2 step made in a quantity, from its distance to the parabola through
 * the three levels before, with the quantity's own size. Both are Euclidean norms. It needs four levels.
 * A quantity with a `floating` zero, such as a temperature, is measured from its mean at the oldest of them.
 */
export function timeError(
  state: State,
  name: string,
  halo: Halo,
  floating = false,
): { error: number; size: number } | undefined {
  const history = historyOf(state, name, 4);
  if (history.times.length < 4) return undefined;
  const [[time, ...times], [solution, ...arrays]] = [history.times, history.arrays];
  const gap = new Float64Array(solution.length);
  extrapolate({ times, arrays }, time, gap);
  axpy(-1, solution, gap);
  const { alpha } = backwardDifference(times.slice(0, 2), time);
  // The floor keeps rounding noise in a uniform field from passing for an error.
  const length = halo.norm(solution);
  const size = floating ? Math.max(spreadOf(solution, halo, meanOf(arrays[2], halo)), 1e-7 * length) : length;
  return { error: halo.norm(gap) / (1 + alpha * (time - times[2])), size };
}

/**
 * The step to take after one whose error was `errorRatio` times the tolerance. The error goes with the cube of the
 * step, and BDF2 is stable while steps grow by less than 1 + sqrt(2).
 */
export function nextStepSize(step: number, errorRatio: number): number {
  return step * Math.min(1.5, Math.max(0.2, 0.85 / Math.cbrt(errorRatio)));
}
