import { Arena } from '@oseen/kernels';
import { axpby, copy } from '@oseen/linalg';
import { combine } from '@oseen/linalg/internal';
import type { Accuracy, Solver } from '../solving/solver.js';
import { Iterate, type Effort } from './iterate.js';
import type { Jacobian } from './jacobian.js';
import { converge } from './newton.js';

/** A path from some fields to the solution. */
export interface Path {
  readonly origin: Float64Array;
  /** The origin with the boundary values of the solution. */
  readonly target: Float64Array;
  /** The share of the way to try first. */
  readonly firstShare: number;
  /** The most steps that may fail. */
  readonly failures: number;
}

/** Solutions on the way serve only as guesses. */
const ROUGH = { aim: 0.03, tolerance: 0.03 };
/** The last steps are cheap, so the solution itself is found well within the tolerance. */
const MARGIN = 0.01;
/** After a solve of so few steps, the stride grows fast. */
const EASY_STEPS = 4;
/** The path is given up when a step would be a smaller part of the way that lies behind. */
const SHORTEST = 0.02;

/**
 * Follows the solutions of F(x) = (1 - s) F(origin), with boundary values s of the way to the target's, from s = 0
 * towards 1. From rest this scales all that drives the flow, so s is the share of the Reynolds or Rayleigh number, and
 * no term needs to know of it. Returns the s that was reached; at 1, x is the solution.
 */
export function continuation(
  solver: Solver<Jacobian>,
  { origin, target, firstShare, failures }: Path,
  x: Float64Array,
  { tolerance, maxIterations }: Accuracy,
  effort: Effort,
): number {
  const jacobian = solver.equations;
  using arena = new Arena();
  const [imbalance, last, slope] = [arena.f64(x.length), arena.copy(origin), arena.f64(x.length)];
  jacobian.load.fill(0);
  jacobian.moveTo(origin);
  jacobian.residual(origin, imbalance);
  combine([1, -1], [target, origin], 0, slope);

  let reached = 0;
  for (let length = firstShare, failed = 0; reached < 1 && failed <= failures && length >= SHORTEST * reached;) {
    // No sliver is left for the last step.
    const share = reached + 1.3 * length >= 1 ? 1 : reached + length;
    length = share - reached;
    axpby(share - 1, imbalance, 0, jacobian.load);
    combine([1, length], [last, slope], 0, x);
    const stepsBefore = effort.steps;
    using iterate = new Iterate(solver, x, effort, maxIterations);
    if (converge(iterate, share < 1 ? ROUGH : { aim: MARGIN * tolerance, tolerance }, reached === 0)) {
      combine([1 / length, -1 / length], [x, last], 0, slope);
      copy(x, last);
      reached = share;
      length *= effort.steps - stepsBefore <= EASY_STEPS ? 4 : 1.5;
    } else {
      failed++;
      length /= reached > 0 ? 3 : 5;
    }
    if (reached < 1) solver.preconditioner.outdate('continuation takes another step');
  }
  jacobian.load.fill(0);
  return reached;
}
