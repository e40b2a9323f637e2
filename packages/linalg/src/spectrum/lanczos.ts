import type { Arena } from '@oseen/kernels';
import { tridiagonalEigen } from '../dense/tridiagonal-eigen.js';
import { checkSquare } from '../direct/errors.js';
import type { SolveOptions } from '../krylov/iteration.js';
import { combine, dots } from '../krylov/multi-vector.js';
import { OrthonormalBasis } from '../krylov/orthonormal-basis.js';
import type { Operator } from '../operator.js';
import { scramble } from '../ordering/scramble.js';
import { singleProcess } from '../parallel/communicator.js';
import { copy, dot, scale } from '../vector.js';

/** The options of `estimateSpectrum`. */
export interface LanczosOptions extends Pick<SolveOptions, 'nullSpace' | 'communicator'> {
  /** A symmetric positive definite M. The eigenvalues are then those of M A. */
  readonly preconditioner?: Operator;
  /** The first residual, as b is for CG. Only its Krylov space is seen. By default it is random, and repeats. */
  readonly start?: Float64Array;
  /** The process ends when each wanted value is surely within this share of an eigenvalue. Most are far closer. */
  readonly tolerance?: number;
  /** Each takes one product with the matrix, and one with the preconditioner. */
  readonly maxIterations?: number;
}

/** The operators are not finite, or the preconditioner is not definite. */
export class SpectrumError extends RangeError {
  override readonly name = 'SpectrumError';
}

/** A remainder below this share of the spectrum's extent is rounding error. */
const ROUNDING = 1e-14;

/**
 * Lanczos's process (J. Res. NBS 45, 1950). With z = M v and v . z = 1, it builds the
 * tridiagonal Z^T A Z. Unless it keeps its vectors, they lose orthogonality, and values that have converged come again.
 */
export class Lanczos {
  private readonly alpha: number[] = [];
  private readonly beta: number[] = [];
  private readonly V: Float64Array[] = [];
  private readonly Z: Float64Array[] = [];
  private readonly nullSpace: OrthonormalBasis;
  private extent = 0;

  constructor(
    private readonly arena: Arena,
    private readonly A: Operator,
    private readonly options: LanczosOptions,
    private readonly keepsVectors: boolean,
  ) {
    checkSquare(A);
    const { communicator = singleProcess, nullSpace = [] } = options;
    this.nullSpace = new OrthonormalBasis(communicator);
    for (const vector of nullSpace) this.nullSpace.append(arena.copy(vector));
    const start = arena.uninitialized(A.rows);
    for (let i = 0; i < start.length; i++) start[i] = scramble(i + communicator.rank * 2 ** 24) / 2 ** 31;
    if (options.start) copy(options.start, start);
    if (this.append(start, arena.uninitialized(A.rows)) === 0)
      throw new SpectrumError('This matrix has no eigenvalues.');
  }

  /**
   * Goes on until the Ritz values that `select` picks, by their places in the ascending list, are accurate. It picks
   * nothing while the list is too short.
   */
  run(
    select: (values: Float64Array) => number[],
    tolerance: number,
    maxIterations: number,
  ): { values: Float64Array; chosen: number[]; converged: boolean } {
    if (!(tolerance >= 0 && maxIterations >= 1)) throw new RangeError('tolerance and maxIterations must be positive.');
    for (let steps = 1, nextLook = 4; ; steps++) {
      const remainder = this.step();
      const exhausted = remainder <= ROUNDING * this.extent;
      if (steps < Math.min(nextLook, maxIterations) && !exhausted) continue;
      nextLook = Math.ceil(1.1 * steps) + 1;
      const lastComponents = this.alpha.map((_, k) => Float64Array.of(Number(k === steps - 1)));
      const { values, vectors } = tridiagonalEigen(this.alpha, this.beta, lastComponents);
      const chosen = select(values);
      const accurate = (k: number): boolean =>
        Math.abs(remainder * vectors[k][0]) <= Math.max(tolerance * Math.abs(values[k]), ROUNDING * this.extent);
      const converged = exhausted || (chosen.length > 0 && chosen.every(accurate));
      if (converged || steps >= maxIterations) return { values, chosen, converged };
    }
  }

  /** The Ritz vectors at some places of the ascending list. */
  vectors(places: readonly number[]): Float64Array[] {
    const steps = this.alpha.length;
    const identity = this.alpha.map((_, k) => new Float64Array(steps).fill(1, k, k + 1));
    const { vectors } = tridiagonalEigen(this.alpha, this.beta, identity);
    return places.map((k) => {
      const x = new Float64Array(this.A.rows);
      combine(vectors[k], this.Z.slice(0, steps), 0, x);
      return x;
    });
  }

  /** Returns the length of the part of A z that lies outside the basis. */
  private step(): number {
    const { V, Z, alpha, beta } = this;
    const { communicator } = this.options;
    const [v, z] = [V, Z].map(
      (list) => (!this.keepsVectors && list.length > 2 && list.shift()) || this.arena.uninitialized(this.A.rows),
    );
    this.A.apply(Z[Z.length - 1], v);
    if (beta.length > 0) combine([-beta[beta.length - 1]], [V[V.length - 2]], 1, v);
    const diagonal = dot(Z[Z.length - 1], v, communicator);
    combine([-diagonal], [V[V.length - 1]], 1, v);
    if (this.keepsVectors) {
      const weights = dots(Z, v, communicator).map((part) => -part);
      combine(weights, V, 1, v);
    }
    this.extent = Math.max(this.extent, Math.abs(diagonal), beta.at(-1) ?? 0);
    alpha.push(diagonal);
    beta.push(this.append(v, z));
    return beta[beta.length - 1];
  }

  private append(v: Float64Array, z: Float64Array): number {
    const { preconditioner, communicator } = this.options;
    this.nullSpace.removeFrom(v);
    if (preconditioner) preconditioner.apply(v, z);
    else copy(v, z);
    const square = dot(v, z, communicator);
    if (!Number.isFinite(square))
      throw new SpectrumError('The matrix or the preconditioner gives a number that is not finite.');
    if (square < -((ROUNDING * this.extent) ** 2))
      throw new SpectrumError('The preconditioner is not positive definite.');
    const length = Math.sqrt(Math.max(0, square));
    for (const vector of [v, z]) scale(1 / length, vector);
    this.V.push(v);
    this.Z.push(z);
    return length;
  }
}
