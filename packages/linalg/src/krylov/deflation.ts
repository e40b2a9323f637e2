import { symmetricEigen } from '../dense/symmetric-eigen.js';
import { scramble } from '../ordering/scramble.js';
import { norm } from '../vector.js';
import type { Cycle, Outcome, SolveOptions } from './iteration.js';
import { combine, dots } from './multi-vector.js';

/** The options of the methods that can leave slow modes out: `cg`, `minres` and `gmres`. */
export interface DeflatedOptions extends SolveOptions {
  /**
   * Vectors that roughly span the eigenvectors nearest zero of the preconditioned matrix. The iteration then runs as if
   * those eigenvalues were not there. They may depend on each other, or lie in the null space.
   */
  readonly deflation?: readonly Float64Array[];
}

/** Singular values of Y^T A Y below this share of the largest count as zero. */
const CUT_OFF = 1e-12;

/**
 * A method that is augmented by the columns Y (Olshanskii and Simoncini, SIAM J. Matrix Anal. Appl. 31, 2010, section 3).
 * With T the pseudo-inverse of Y^T A Y, it starts from Y T Y^T r, iterates with (I - A Y T Y^T) A, and takes Y T Y^T A w
 * from the w that it finds. That last step is linear in w, so it is done once instead of at each iteration.
 */
export function deflated(
  { deflation = [] }: DeflatedOptions,
  method: (cycle: Cycle) => Outcome,
): (cycle: Cycle) => Outcome {
  if (deflation.length === 0) return method;
  return (cycle) => {
    const { r, e, communicator, vector, multiply } = cycle;
    const Y = deflation.map((given) => {
      const y = vector();
      combine([1 / (norm(given, communicator) || 1)], [given], 0, y);
      return y;
    });
    const AY = Y.map((y) => {
      const image = vector();
      multiply(y, image);
      return image;
    });
    const projected = Y.flatMap((y) => [...dots(AY, y, communicator)]);
    const floor = Number.EPSILON * sizeOfMatrix(cycle);
    if (![...projected, floor].every(Number.isFinite)) {
      e.fill(0);
      return { failure: 'not finite' };
    }
    const minusT = negatedPseudoInverse(Y.length, projected, floor);

    const project = (v: Float64Array): Float64Array => {
      const weights = minusT(dots(Y, v, communicator));
      combine(weights, AY, 1, v);
      return weights;
    };
    const start = project(r);
    const { failure } = method({
      ...cycle,
      multiply(x, y) {
        multiply(x, y);
        project(y);
      },
    });
    multiply(e, r);
    combine(
      project(r).map((weight, k) => weight - start[k]),
      Y,
      1,
      e,
    );
    return { failure };
  };
}

/** If all of Y lies in the null space, only the matrix itself tells what is rounding error. */
function sizeOfMatrix({ vector, multiply, communicator }: Cycle): number {
  const [x, y] = [vector(), vector()];
  for (let i = 0; i < x.length; i++) x[i] = scramble(i);
  multiply(x, y);
  return norm(y, communicator) / norm(x, communicator);
}

/**
 * E = Y^T A Y is indefinite in general, and may be singular, so it takes no factorisation. The eigenvalues of
 * [0 E; E^T 0] are its singular values with both signs, and each eigenvector holds the two singular vectors.
 */
function negatedPseudoInverse(n: number, E: number[], floor: number): (x: Float64Array) => Float64Array {
  const joined = new Float64Array(4 * n * n);
  E.forEach((entry, k) => {
    const [i, j] = [Math.floor(k / n), n + (k % n)];
    joined[2 * n * i + j] = joined[2 * n * j + i] = entry;
  });
  const { values, vectors } = symmetricEigen(2 * n, joined);
  const least = Math.max(floor, CUT_OFF * values[2 * n - 1]);
  return (x) => {
    const y = new Float64Array(n);
    vectors.forEach((vector, k) => {
      if (Math.abs(values[k]) <= least) return;
      const part = x.reduce((sum, entry, i) => sum + entry * vector[i], 0) / values[k];
      for (let i = 0; i < n; i++) y[i] -= part * vector[n + i];
    });
    return y;
  };
}
