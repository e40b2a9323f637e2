import { symmetricEigen } from '../dense/symmetric-eigen.js';
import { scramble } from '../ordering/scramble.js';
import { axpy, norm } from '../vector.js';
import type { Cycle, Outcome, SolveOptions } from './iteration.js';
import { combine, dots } from './multi-vector.js';

export interface DeflatedOptions extends SolveOptions {
  /**
   * Vectors that roughly span the eigenvectors nearest zero of the preconditioned matrix. The iteration then runs as if
   * those eigenvalues were not there. They may depend on each other, or lie in the null space.
   */
  readonly deflation?: readonly Float64Array[];
}

/** Eigenvalues of Y^T A Y below this share of the largest count as zero. */
const CUT_OFF = 1e-12;

/**
 * A method for symmetric matrices, augmented by the columns Y (Olshanskii and Simoncini, SIAM J. Matrix Anal. Appl. 31,
 * 2010, section 3). With T the pseudo-inverse of Y^T A Y, it starts from Y T Y^T r, iterates with A - AY T (AY)^T, and
 * takes Y T (AY)^T w from what it finds. That last step is linear in w, so it is done once instead of at each iteration.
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
    const projected = AY.flatMap((image) => [...dots(Y, image, communicator)]);
    const floor = Number.EPSILON * sizeOfMatrix(cycle);
    if (![...projected, floor].every(Number.isFinite)) {
      e.fill(0);
      return { failure: 'not finite' };
    }
    const minusT = negatedPseudoInverse(Y.length, projected, floor);

    const start = vector();
    const weights = minusT(dots(Y, r, communicator));
    combine(weights, Y, 0, start);
    combine(weights, AY, 1, r);
    const outcome = method({
      ...cycle,
      multiply(x, y) {
        multiply(x, y);
        combine(minusT(dots(AY, x, communicator)), AY, 1, y);
      },
    });
    combine(minusT(dots(AY, e, communicator)), Y, 1, e);
    axpy(-1, start, e);
    return outcome;
  };
}

/** If all of Y lies in the null space, only the matrix itself tells what is rounding error. */
function sizeOfMatrix({ vector, multiply, communicator }: Cycle): number {
  const [x, y] = [vector(), vector()];
  for (let i = 0; i < x.length; i++) x[i] = scramble(i);
  multiply(x, y);
  return norm(y, communicator) / norm(x, communicator);
}

/** Y^T A Y is indefinite in general, and may be singular, so it takes eigenvectors and not a factorisation. */
function negatedPseudoInverse(n: number, entries: number[], floor: number): (x: Float64Array) => Float64Array {
  const { values, vectors } = symmetricEigen(n, entries);
  const least = Math.max(floor, CUT_OFF * Math.max(-values[0], values[n - 1]));
  return (x) => {
    const y = new Float64Array(n);
    vectors.forEach((vector, k) => {
      if (Math.abs(values[k]) <= least) return;
      const part = vector.reduce((sum, entry, i) => sum + entry * x[i], 0) / values[k];
      vector.forEach((entry, i) => (y[i] -= part * entry));
    });
    return y;
  };
}
