import { Arena } from '@oseen/kernels';
import { axpy, copy, norm, type SolveReport } from '@oseen/linalg';
import { multiplyEntries } from '@oseen/linalg/internal';
import type { Preparation } from '@oseen/preconditioners';
import { removeAlong } from '../solving/completing.js';
import type { Solver } from '../solving/solver.js';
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

/** After a step that is a larger share of the solution, the preconditioner is not worth trying again. */
const FAR = 0.5;
/** A weighted residual below this share of the weighted solution is rounding error. */
const ROUNDING = 1e-14;

/** Borrowed values x on their way to a solution. They are the Jacobian's iterate at all times. */
export class Iterate implements Disposable {
  readonly jacobian: Jacobian;
  /** The last full step, and the share by which it changed the fields. */
  readonly step: Float64Array;
  change = 1;
  private readonly weights: Float64Array;
  private largest = 0;
  private readonly arena = new Arena();

  constructor(
    private readonly solver: Solver<Jacobian>,
    readonly x: Float64Array,
    readonly effort: Effort,
    private readonly maxIterations?: number,
  ) {
    this.jacobian = solver.equations;
    this.jacobian.moveTo(x);
    this.step = this.arena.f64(x.length);
    this.weights = this.arena.f64(this.jacobian.unknowns.size);
  }

  /** The norm of the residual, with the weights that were found when the last step began. */
  residual(): number {
    const { jacobian, weights } = this;
    using arena = new Arena();
    const [full, reduced] = [arena.uninitialized(this.x.length), arena.uninitialized(weights.length)];
    jacobian.residual(this.x, full);
    jacobian.unknowns.restrict(full, reduced);
    removeAlong(jacobian.unknowns.blocked, reduced);
    multiplyEntries(weights, reduced, reduced);
    return norm(reduced, jacobian.unknowns.communicator);
  }

  /**
   * Takes a step, whose linear solve cuts the residual by `reduction`, and which `adjust` may then change in x.
   * Gives the residual before it, or NaN if the solve failed.
   */
  advance(method: 'Picard' | 'Newton', reduction: number, adjust?: () => void): number {
    const { jacobian, solver, x, step, effort, maxIterations } = this;
    jacobian.weigh(this.weights);
    const before = this.residual();
    // A flow that dies away has no size to measure by but the one that it had.
    this.largest = Math.max(this.largest, this.size());
    if (before <= ROUNDING * this.largest) {
      step.fill(0);
      this.change = 0;
      return before;
    }
    jacobian.linearize(method);
    copy(x, step);
    const { report, iterations, preparations } = solver.solve(step, { tolerance: 0, reduction, maxIterations });
    effort.steps++;
    effort.iterations += iterations;
    effort.preparations.push(...preparations);
    effort.failure = report.converged ? undefined : report;
    if (!report.converged) return NaN;

    axpy(-1, x, step);
    axpy(1, step, x);
    adjust?.();
    jacobian.moveTo(x);
    this.change = jacobian.relativeChange(step);
    if (this.change > FAR && !jacobian.linear) solver.preconditioner.outdate('the iterate has moved far');
    return before;
  }

  /** Goes back by a share of the last step. */
  retreat(share: number): void {
    axpy(-share, this.step, this.x);
    this.jacobian.moveTo(this.x);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private size(): number {
    using arena = new Arena();
    const reduced = arena.uninitialized(this.weights.length);
    this.jacobian.unknowns.restrict(this.x, reduced);
    return norm(
      reduced.map((value, i) => value / this.weights[i]),
      this.jacobian.unknowns.communicator,
    );
  }
}
