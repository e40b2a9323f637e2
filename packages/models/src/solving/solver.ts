import { Arena, heapUsage } from '@oseen/kernels';
import { gmres, norm, type IterativeMethod, type Operator, type SolveReport } from '@oseen/linalg';
import { maxOverRanks, multiplyEntries } from '@oseen/linalg/internal';
import { ManagedPreconditioner, type Candidate, type ManagedSolve, type ReusePolicy } from '@oseen/preconditioners';
import { isCompleting, removeAlong } from './completing.js';
import type { Equations } from './equations.js';
import { HeadStart } from './head-start.js';

/** When a solve ends. The larger of the two bounds holds. */
export interface Accuracy {
  /** The weighted residual, relative to the first space's solution (or to the first residual, if that is a little larger). */
  readonly tolerance: number;
  /** The weighted residual, relative to the first one. */
  readonly reduction?: number;
  readonly maxIterations?: number;
}

/** Keeps pressures and flows within about 2e-5 of their peaks on vessel trees. */
export const DEFAULT_TOLERANCE = 3e-6;
/** For one attempt with one preconditioner. */
export const DEFAULT_MAX_ITERATIONS = 600;
/** A solve that ends this many times above the tolerance for its solution goes on, by FURTHEST at most. */
const [LOOSE, FURTHEST] = [10, 1e-4];

/** A residual with no gradient in it and no loss of mass stands for a smaller error than others, by about this factor. */
const COMPLETED = 3;

/**
 * Near a steady state, an extrapolation passes step after step, and drifts. So a solve in a series also leaves at most
 * this share of its first residual, unless that is below SETTLED times the tolerance.
 */
const [LEFT_OVER, SETTLED] = [0.03, 0.1];

/** What a solver needs of its equations. */
export type Solvable = Pick<Equations, 'unknowns' | 'matrix' | 'residual' | 'weigh' | 'fixGauge'>;

/** A preconditioner that comes with the iteration that it is made for. */
export interface PairedPreconditioner extends Operator {
  /** For W A e = W r with these weights W. It is handed the preconditioner M W^-1. */
  iterationFor(weights: Float64Array): IterativeMethod;
}

const isPaired = (inverse: Operator): inverse is PairedPreconditioner => 'iterationFor' in inverse;

/** Solves borrowed equations again and again, by default by flexible GMRES, with a preconditioner that it keeps between solves. */
export class Solver<E extends Solvable = Equations> implements Disposable {
  readonly preconditioner: ManagedPreconditioner;
  private readonly weights: Float64Array;
  private readonly inverseWeights: Float64Array;
  private headStart?: HeadStart;
  private readonly arena = new Arena();

  constructor(
    readonly equations: E,
    candidates: readonly Candidate[],
    policy?: ReusePolicy,
  ) {
    this.preconditioner = this.arena.own(new ManagedPreconditioner(candidates, policy));
    this.weights = this.arena.f64(equations.unknowns.size);
    this.inverseWeights = this.arena.f64(equations.unknowns.size);
  }

  /**
   * Corrects x, which holds the boundary values and a guess for the rest. If the solve fails, x is left alone. A solve
   * `inSeries`, such as a time step, starts from the corrections of those before it.
   */
  solve(x: Float64Array, accuracy: Accuracy, inSeries = false): ManagedSolve {
    const { equations } = this;
    const { unknowns } = equations;
    const { communicator } = unknowns;
    using arena = new Arena();
    const full = arena.uninitialized(x.length);
    const [residual, start, correction] = [0, 1, 2].map(() => arena.uninitialized(unknowns.size));
    unknowns.conform(x);
    equations.residual(x, full);
    unknowns.restrict(full, residual);
    unknowns.restrict(x, start);
    removeAlong(unknowns.blocked, residual);
    if (!Number.isFinite(norm(residual, communicator))) return { report: NOT_FINITE, iterations: 0, preparations: [] };

    // Each attempt starts from what the one before reached, unless that made the residual worse.
    correction.fill(0);
    let finish: ((correction: Float64Array) => void) | undefined;
    let ceiling = Infinity;
    const result = this.preconditioner.solve((inverse, fresh, budget) => {
      if (fresh) this.reweigh();
      if (inSeries && !finish) {
        multiplyEntries(this.weights, residual, full.subarray(0, residual.length));
        ceiling = LEFT_OVER * norm(full.subarray(0, residual.length), communicator);
        this.headStart ??= this.arena.own(new HeadStart(equations, this.weights));
        finish = this.headStart.take(arena, inverse, residual, start);
      }
      const maxIterations = Math.min(budget, accuracy.maxIterations ?? DEFAULT_MAX_ITERATIONS);
      const report = this.iterate(inverse, residual, start, correction, { ...accuracy, maxIterations }, ceiling);
      if (!report.converged && !(report.residual <= 1)) correction.fill(0);
      return report;
    });
    if (result.report.converged) {
      finish?.(correction);
      unknowns.correct(correction, x);
      equations.fixGauge(x);
    }
    return result;
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private reweigh(): void {
    const { weights, inverseWeights } = this;
    this.equations.weigh(weights);
    for (let i = 0; i < weights.length; i++) inverseWeights[i] = 1 / weights[i];
  }

  /** Iterates on W A e = W r, with the preconditioner M W^-1. */
  private iterate(
    inverse: Operator,
    r: Float64Array,
    start: Float64Array,
    e: Float64Array,
    accuracy: Accuracy,
    ceiling: number,
  ): SolveReport {
    const { weights, inverseWeights } = this;
    const { matrix, unknowns } = this.equations;
    const { communicator } = unknowns;
    const { tolerance, reduction = 0, maxIterations } = accuracy;
    using arena = new Arena();
    const [b, work] = [arena.uninitialized(r.length), arena.uninitialized(r.length)];
    multiplyEntries(weights, r, b);
    multiplyEntries(inverseWeights, start, work);
    const allowed = tolerance * norm(unknowns.slice(work, 0), communicator);
    const absoluteTolerance = Math.min(
      (isCompleting(inverse) ? COMPLETED : 1) * allowed,
      Math.max(ceiling, SETTLED * allowed),
    );

    const square = { rows: r.length, columns: r.length };
    const weighted: Operator = {
      ...square,
      apply(x, y) {
        matrix.apply(x, y);
        removeAlong(unknowns.blocked, y);
        multiplyEntries(weights, y, y);
      },
    };
    const preconditioner: Operator = {
      ...square,
      apply(x, y) {
        multiplyEntries(inverseWeights, x, work);
        inverse.apply(work, y);
        removeAlong(unknowns.blocked, y);
      },
    };
    const preconditionedProduct = isCompleting(inverse)
      ? (v: Float64Array, z: Float64Array, w: Float64Array): void => {
          multiplyEntries(inverseWeights, v, work);
          inverse.guess(work, z);
          inverse.complete(work, z, w);
          removeAlong(unknowns.blocked, w);
          multiplyEntries(weights, w, w);
        }
      : undefined;
    const bounds = { tolerance: Math.max(tolerance, reduction), absoluteTolerance, maxIterations };
    // Each iteration keeps two vectors, and a large mesh leaves room for few.
    const { capacity, used } = heapUsage();
    const room = 1 / maxOverRanks((3 * r.byteLength) / (capacity - used), communicator);
    const restart = Math.max(5, Math.min(100, Math.floor(room)));
    const method = {
      restart,
      communicator,
      preconditioner,
      preconditionedProduct,
      flexible: true,
      trustRecurrence: true,
    };
    const iteration = isPaired(inverse) ? inverse.iterationFor(weights) : gmres;
    const report = iteration(weighted, b, e, { ...bounds, ...method });
    if (!report.converged || reduction > 0 || report.residual * norm(b, communicator) <= LOOSE * absoluteTolerance)
      return report;

    // A sudden flow into a large resistance makes the first residual far larger than the solution, and no measure of it.
    for (let i = 0; i < e.length; i++) work[i] = inverseWeights[i] * (start[i] + e[i]);
    const wanted = tolerance * norm(unknowns.slice(work, 0), communicator);
    if (report.residual * norm(b, communicator) <= LOOSE * wanted) return report;
    const floor = Math.max(FURTHEST * tolerance, 1e-13);
    const more = iteration(weighted, b, e, { ...method, maxIterations, tolerance: floor, absoluteTolerance: wanted });
    return { ...(more.converged ? more : report), iterations: report.iterations + more.iterations };
  }
}

const NOT_FINITE: SolveReport = {
  converged: false,
  status: 'not finite',
  iterations: 0,
  residual: NaN,
  history: [NaN],
};
