import { Arena } from '@oseen/kernels';
import { axpy, copy, multiplyEntries, norm, type SolveReport } from '@oseen/linalg';
import type { Preparation } from '@oseen/preconditioners';
import { removeAlong, type Solver } from '../solving/solver.js';
import type { Jacobian } from './jacobian.js';

/** The work of a steady solve, which grows as it goes on. */
export interface Effort {
  /** Picard and Newton steps. */
  steps: number;
  /** Of the linear solver. */
  iterations: number;
  readonly preparations: Preparation[];
  /** The last linear solve, if it failed. */
  failure?: SolveReport;
}

export interface NewtonOptions {
  /** The iteration ends with a step that changes each field by less than this share. */
  readonly aim: number;
  /** If it stalls before that, a last step below this share will do. */
  readonly tolerance: number;
  /** The most Picard steps to begin with. */
  readonly picardSteps: number;
  /** Of each linear solve. */
  readonly maxIterations?: number;
}

const MAX_STEPS = 40;
/** The iteration is given up when this many Newton steps in a row have not halved the residual. */
const PATIENCE = 4;
const DAMPINGS = [1, 1 / 2, 1 / 4];
/** Newton takes over from Picard after a step that is smaller than this share of the solution. */
const NEAR = 0.15;
/** After a larger step, the preconditioner is not worth trying again. */
const FAR = 0.1;
/** A smaller step is taken whole, since it cannot lead far astray. */
const SAFE = 0.01;
/** A weighted residual below this share of the weighted solution is rounding error. */
const ROUNDING = 1e-14;

/**
 * Picard's and then Newton's method, damped so that the residual falls. Returns whether x has become a solution; if
 * so it is the Jacobian's iterate too.
 */
export function newton(solver: Solver<Jacobian>, x: Float64Array, options: NewtonOptions, effort: Effort): boolean {
  const { aim, tolerance, maxIterations } = options;
  const jacobian = solver.equations;
  const { unknowns } = jacobian;
  using arena = new Arena();
  const [step, full] = [arena.f64(x.length), arena.f64(x.length)];
  const [weights, reduced] = [arena.f64(unknowns.size), arena.f64(unknowns.size)];
  const residualNorm = (): number => {
    jacobian.residual(x, full);
    unknowns.restrict(full, reduced);
    removeAlong(unknowns.blocked, reduced);
    multiplyEntries(weights, reduced, reduced);
    return norm(reduced);
  };
  const solutionNorm = (): number => {
    unknowns.restrict(x, reduced);
    return norm(reduced.map((value, i) => value / weights[i]));
  };

  jacobian.moveTo(x);
  let picardSteps = jacobian.linear ? 0 : options.picardSteps;
  let [change, progress, idle, largest] = [1, 1, 0, 0];
  for (let count = 0; count < MAX_STEPS && idle < PATIENCE; count++) {
    jacobian.weigh(weights);
    const before = residualNorm();
    largest = Math.max(largest, solutionNorm());
    if (before <= ROUNDING * largest) return true;
    const method = picardSteps-- > 0 ? 'Picard' : 'Newton';
    jacobian.linearise(method);
    copy(x, step);
    // Solving closely pays only once Newton's step is itself accurate.
    const reduction = Math.max(1e-4, Math.min(1e-2, change / 10));
    const { report, iterations, preparations } = solver.solve(step, { tolerance: 0, reduction, maxIterations });
    effort.steps++;
    effort.iterations += iterations;
    effort.preparations.push(...preparations);
    effort.failure = report.converged ? undefined : report;
    if (!report.converged) return false;

    axpy(-1, x, step);
    axpy(1, step, x);
    jacobian.moveTo(x);
    change = jacobian.relativeChange(step);
    if (change > FAR && !jacobian.linear) solver.preconditioner.outdate('the iterate has moved far');
    if (change <= aim) return true;
    if (change < NEAR) picardSteps = 0;
    if (method === 'Picard') continue;

    let after = residualNorm();
    for (let k = 1; !(after < before) && change > SAFE; k++) {
      if (k === DAMPINGS.length) return false;
      axpy(DAMPINGS[k] - DAMPINGS[k - 1], step, x);
      jacobian.moveTo(x);
      after = residualNorm();
    }
    progress *= after / before;
    [progress, idle] = progress < 0.5 ? [1, 0] : [progress, idle + 1];
  }
  return change <= tolerance;
}
