import { Arena } from '@oseen/kernels';
import { checkShapes, type Operator } from '../operator.js';
import { singleProcess, type Communicator } from '../parallel/communicator.js';
import { axpy, copy, dot, norm } from '../vector.js';
import { combine, onHeap } from './multi-vector.js';
import { OrthonormalBasis } from './orthonormal-basis.js';
import type { SolveReport, SolveStatus } from './report.js';

/** The options that all iterative methods take. */
export interface SolveOptions {
  /** An approximate inverse of the matrix. */
  readonly preconditioner?: Operator;
  /** The solve ends when |b - A x| <= max(tolerance |b|, absoluteTolerance). Default 1e-8. */
  readonly tolerance?: number;
  /** Default 0. */
  readonly absoluteTolerance?: number;
  /** Default 1000. */
  readonly maxIterations?: number;
  /** Vectors that span the matrix's null space. Their part is taken out of b, of every residual and of x. */
  readonly nullSpace?: readonly Float64Array[];
  /** The processes that share the system. Each passes the entries it owns. */
  readonly communicator?: Communicator;
  /** Called after each iteration, counted from 1, with the residual relative to |b|. */
  readonly onIteration?: (iteration: number, residual: number) => void;
}

/** The signature that all iterative methods share. x is the start and the result. */
export type IterativeMethod<Options extends SolveOptions = SolveOptions> = (
  A: Operator,
  b: Float64Array,
  x: Float64Array,
  options?: Options,
) => SolveReport;

/** One run of a method, which solves A e = r from zero. */
export interface Cycle {
  /** The method may overwrite it. */
  readonly r: Float64Array;
  readonly rNorm: number;
  /** Holds anything at first. The method leaves its last sound iterate here, even if it fails. */
  readonly e: Float64Array;
  readonly communicator: Communicator;
  /** A work vector that holds anything. */
  vector(): Float64Array;
  multiply(x: Float64Array, y: Float64Array): void;
  precondition(x: Float64Array, y: Float64Array): void;
  /** Whether a residual of this norm is small enough. */
  reached(residual: number): boolean;
  /** Counts an iteration that ended with this residual norm, and says whether to stop. */
  finished(residual: number): boolean;
}

export interface Outcome {
  readonly failure?: 'breakdown' | 'indefinite' | 'not finite';
  /** A residual norm so reliable that it needs no check. */
  readonly trustedResidual?: number;
}

/** The outcome of meeting a value that should have been positive or not zero. */
export function failureAt(value: number, failure: 'breakdown' | 'indefinite'): Outcome {
  return { failure: Number.isFinite(value) ? failure : 'not finite' };
}

/** A cycle that leaves more than this share of the residual is not worth repeating. */
const NO_PROGRESS = 0.9999;

/**
 * What all Krylov methods share: find the residual, let the method correct x, and repeat until the recomputed residual
 * is small. So restarts, drifting recurrences and breakdowns have one remedy, and only finite corrections reach x.
 */
export function iterate(
  A: Operator,
  rightHandSide: Float64Array,
  solution: Float64Array,
  options: SolveOptions,
  method: (cycle: Cycle) => Outcome,
  inPreconditionerNorm = false,
): SolveReport {
  const { tolerance = 1e-8, absoluteTolerance = 0, maxIterations = 1000 } = options;
  const { preconditioner, communicator = singleProcess, onIteration } = options;
  checkProblem(A, rightHandSide, solution, options);
  using arena = new Arena();
  const nullSpace = new OrthonormalBasis(communicator);
  for (const vector of options.nullSpace ?? []) nullSpace.append(arena.copy(vector));
  const b = options.nullSpace ? arena.copy(rightHandSide) : onHeap(arena, rightHandSide);
  const [x, r, e] = [onHeap(arena, solution), arena.uninitialized(b.length), arena.uninitialized(b.length)];
  // Twice, since the rounding error of the first pass may be all that is left of b.
  for (const vector of [b, b, x]) nullSpace.removeFrom(vector);

  const multiply = (v: Float64Array, y: Float64Array): void => {
    A.apply(v, y);
    nullSpace.removeFrom(y);
  };
  const precondition = (v: Float64Array, y: Float64Array): void => {
    if (preconditioner) preconditioner.apply(v, y);
    else copy(v, y);
    nullSpace.removeFrom(y);
  };
  const measure = (v: Float64Array, length: number): number => {
    if (!inPreconditionerNorm) return length;
    precondition(v, e);
    // A preconditioner that is not definite must not hide a residual. The method will name it.
    return Math.sqrt(Math.abs(dot(v, e, communicator))) || length;
  };
  const findResidual = (): number => {
    multiply(x, r);
    return measure(r, combine([1], [b], -1, r, communicator));
  };

  const [bNorm, xNorm] = [measure(b, norm(b, communicator)), norm(x, communicator)];
  const target = Math.max(tolerance * bNorm, absoluteTolerance);
  const relative = (value: number): number => (value === 0 ? 0 : value / bNorm);
  if (bNorm === 0 || !Number.isFinite(xNorm)) x.fill(0);
  if (xNorm === 0) copy(b, r);
  let residual = xNorm === 0 ? bNorm : findResidual();
  const history = [relative(residual)];

  function runCycle(): Outcome {
    using workspace = new Arena();
    // Below the rounding error of its start, a recurrence no longer describes the residual.
    const goal = Math.max(target, Number.EPSILON * residual);
    const finished = (estimate: number): boolean => {
      history.push(relative(estimate));
      onIteration?.(history.length - 1, relative(estimate));
      return !(estimate > goal) || history.length > maxIterations;
    };
    const vector = (): Float64Array => workspace.uninitialized(b.length);
    const reached = (estimate: number): boolean => estimate <= goal;
    return method({ r, rNorm: residual, e, communicator, vector, multiply, precondition, reached, finished });
  }

  function solve(): SolveStatus {
    if (!Number.isFinite(xNorm + residual)) return 'not finite';
    while (residual > target) {
      if (history.length > maxIterations) return 'iteration limit';
      const before = residual;
      const { failure, trustedResidual = Infinity } = runCycle();
      if (!Number.isFinite(norm(e, communicator))) return 'not finite';
      nullSpace.removeFrom(e);
      axpy(1, e, x);
      residual = trustedResidual <= target ? trustedResidual : findResidual();
      if (!Number.isFinite(residual)) return 'not finite';
      if (residual <= target) break;
      if (failure && failure !== 'breakdown') return failure;
      if (history.length <= maxIterations && residual > NO_PROGRESS * before) return failure ?? 'stagnation';
    }
    return 'converged';
  }

  const status = solve();
  if (x !== solution) solution.set(x);
  const iterations = history.length - 1;
  return { converged: status === 'converged', status, iterations, residual: relative(residual), history };
}

function checkProblem(A: Operator, b: Float64Array, x: Float64Array, options: SolveOptions): void {
  if (A.rows !== A.columns) throw new RangeError(`Only a square system can be solved, not ${A.rows} by ${A.columns}.`);
  checkShapes(A, x, b);
  if (x === b) throw new RangeError('The solution and the right-hand side must be different arrays.');
  if (options.preconditioner) checkShapes(options.preconditioner, b, x);
  for (const name of ['tolerance', 'absoluteTolerance', 'maxIterations'] as const) {
    const value = options[name] ?? 0;
    if (!(value >= 0)) throw new RangeError(`${name} must be zero or more, not ${value}.`);
  }
}
