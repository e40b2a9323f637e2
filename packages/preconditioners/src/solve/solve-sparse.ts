import { Arena, HeapLimitError } from '@oseen/kernels';
import { estimateSpectrum, FactorizationError, NotPositiveDefiniteError, SingularMatrixError } from '@oseen/linalg';
import { SpectrumError, type Entries, type Spectrum } from '@oseen/linalg';
import { Attempt, type Trial } from './attempt.js';
import { isDirect, needsSymmetry, type Recipe } from './recipes.js';
import { automatic, requested, type SparseMethodChoice } from './strategy.js';
import { prepareSystem, type SparseSystem } from './system.js';

/** The options of `solveSparse` and of a `SparseSolver`. */
export interface SparseSolveOptions extends SparseMethodChoice {
  /** For |b - A x| / |b|. Default 1e-8. */
  readonly tolerance?: number;
  /** Of consecutive blocks of unknowns. The last holds the constraints of a saddle point, such as a flow's pressures. */
  readonly blockSizes?: readonly number[];
}

/** Why a method did not reach the tolerance. */
export type FailureCause =
  'singular' | 'ill-conditioned' | 'not positive definite' | 'not finite' | 'too large' | 'no convergence';

/** How one method fared. */
export interface SparseAttempt {
  readonly method: string;
  readonly preconditioner?: string;
  readonly iterations: number;
  /** |b - A x| / |b|, recomputed from x. It is 1 for a method that gave no x. */
  readonly residual: number;
  /** Absent if, and only if, the residual is within the tolerance. */
  readonly cause?: FailureCause;
}

/** The best of all attempts. */
export interface SparseSolution extends SparseAttempt {
  readonly converged: boolean;
  /** Always finite. Unless the solve has converged, it is only the closest that was found. */
  readonly x: Float64Array;
  /** Whether a factorisation found the matrix singular, so that there may be other solutions. */
  readonly singular: boolean;
  readonly attempts: readonly SparseAttempt[];
}

/** A backward error below this leaves nothing for another method to gain. */
const ROUNDING = 16 * Number.EPSILON;

const DEFAULT_TOLERANCE = 1e-8;

/** Solves with one square matrix, which it copies, and keeps the set-up that has worked for the next right-hand side. */
export class SparseSolver implements Disposable {
  private readonly system: SparseSystem;
  private readonly recipes: () => Iterable<Recipe>;
  private readonly arena: Arena;
  private kept?: Attempt;
  private singular = false;

  /** @throws NonFiniteMatrixError, or RangeError if the matrix is not square or the options do not suit it. */
  constructor(
    A: Entries,
    private readonly options: SparseSolveOptions = {},
  ) {
    const { tolerance = DEFAULT_TOLERANCE, method, preconditioner, deflation } = options;
    if (!(tolerance > 0 && tolerance < 1))
      throw new RangeError(`The tolerance must lie in (0, 1), not at ${tolerance}.`);
    using arena = new Arena();
    const system = (this.system = prepareSystem(arena, A, options.blockSizes));
    const given = method || preconditioner || deflation ? requested(system, options) : undefined;
    this.recipes = () => given ?? automatic(system, options, () => this.singular);
    this.arena = arena.move();
  }

  /** A failure is reported, not thrown. @throws RangeError if b has the wrong length, or is not finite. */
  solve(b: Float64Array): SparseSolution {
    const { rows } = this.system.matrix;
    if (b.length !== rows) throw new RangeError(`The matrix has ${rows} rows, but the right-hand side ${b.length}.`);
    const broken = b.findIndex((value) => !Number.isFinite(value));
    if (broken >= 0) throw new RangeError(`The right-hand side has ${b[broken]} in row ${broken}.`);

    const attempts: SparseAttempt[] = [];
    let best: { attempt: SparseAttempt; x: Float64Array } | undefined;
    for (const recipe of this.keptFirst()) {
      const { x, isFinal, ...attempt } = this.attempt(recipe, b);
      attempts.push(attempt);
      if (!best || (isFinal && !attempt.cause) || attempt.residual <= best.attempt.residual) best = { attempt, x };
      if (isFinal) break;
    }
    const { attempt, x } = best as NonNullable<typeof best>;
    const cause = attempt.cause && (this.singular ? 'singular' : attempts[attempts.length - 1].cause);
    return { ...attempt, cause, converged: !cause, x, singular: this.singular, attempts };
  }

  /** After a solve by CG or MINRES, the ends of the spectrum that it met: that of the scaled and preconditioned matrix. */
  spectrum(): Spectrum | undefined {
    const { kept, system } = this;
    if (!kept || !needsSymmetry(kept.recipe.method) || system.matrix.rows === 0) return undefined;
    return estimateSpectrum(system.matrix, { preconditioner: kept.parts.preconditioner });
  }

  [Symbol.dispose](): void {
    this.drop();
    this.arena[Symbol.dispose]();
  }

  private drop(): void {
    this.kept?.[Symbol.dispose]();
    this.kept = undefined;
  }

  private *keptFirst(): Iterable<Recipe> {
    const first = this.kept?.recipe;
    if (first) yield first;
    this.drop();
    for (const recipe of this.recipes()) {
      if (recipe.method === first?.method && recipe.preconditioner === first.preconditioner) continue;
      yield recipe;
      // The next recipe is chosen by the memory that is free.
      this.drop();
    }
  }

  private attempt(recipe: Recipe, b: Float64Array): SparseAttempt & { x: Float64Array; isFinal: boolean } {
    const { tolerance = DEFAULT_TOLERANCE, deflation } = this.options;
    const { method, preconditioner } = recipe;
    const zero = { iterations: 0, x: new Float64Array(b.length), residual: Number(b.some(Boolean)) };
    let trial: Trial;
    try {
      trial = (this.kept ??= new Attempt(this.system, recipe, deflation)).solve(b, tolerance);
    } catch (error) {
      const cause = causeOfError(error);
      this.singular ||= cause === 'singular';
      return { method, preconditioner, ...zero, cause: zero.residual > 0 ? cause : undefined, isFinal: false };
    }
    const { iterations, residual, x, status, backwardError } = trial;
    const exact = isDirect(method) && backwardError <= ROUNDING;
    const cause = residual <= tolerance ? undefined : exact ? 'ill-conditioned' : causeOfTrial(trial);
    const isFinal = exact || (!cause && status === 'converged');
    return { method, preconditioner, ...(residual < Infinity ? { residual, x } : zero), iterations, cause, isFinal };
  }
}

function causeOfError(error: unknown): FailureCause {
  if (error instanceof HeapLimitError) return 'too large';
  if (error instanceof SingularMatrixError) return 'singular';
  if (error instanceof NotPositiveDefiniteError || error instanceof SpectrumError) return 'not positive definite';
  if (error instanceof FactorizationError) return 'ill-conditioned';
  throw error;
}

function causeOfTrial({ status, residual }: Trial): FailureCause {
  if (status === 'not finite' || !(residual < Infinity)) return 'not finite';
  if (status === 'converged') return 'ill-conditioned';
  return status === 'indefinite' ? 'not positive definite' : 'no convergence';
}

/**
 * Solves A x = b with a method that suits the matrix, or with the one asked for. It reports convergence only if the
 * residual, recomputed from x, is within the tolerance, and otherwise names the cause.
 *
 * @throws NonFiniteMatrixError or RangeError for input that is not a square, finite system, or a choice that is unfit.
 * @example
 * const { converged, x, cause } = solveSparse(A, b);
 */
export function solveSparse(A: Entries, b: Float64Array, options?: SparseSolveOptions): SparseSolution {
  using solver = new SparseSolver(A, options);
  return solver.solve(b);
}
