import type { Communicator } from '../parallel/communicator.js';
import { combine, dots } from './multi-vector.js';

/** The loss of orthogonality that is put up with before a second pass. */
const DEFECT = 1e-7;
/** A remainder below this share of a vector is rounding error. */
const DEPENDENT = 64 * Number.EPSILON;

/** Borrowed vectors, made orthonormal by classical Gram-Schmidt: two passes over memory, repeated only on need. */
export class OrthonormalBasis {
  readonly vectors: Float64Array[] = [];
  /** The measured squares of the lengths. They miss 1 by up to DEFECT, which would grow if it were ignored. */
  private readonly squares: number[] = [];

  constructor(private readonly communicator: Communicator) {}

  /**
   * Turns w into the next vector, and returns the coordinates of the old w in the grown basis. If w lies in the span
   * already, the last coordinate is 0 and the basis stays as it is.
   */
  append(w: Float64Array): Float64Array {
    const { vectors, squares, communicator } = this;
    const count = vectors.length;
    const coordinates = new Float64Array(count + 1);
    let unit = 1;
    for (let pass = 0; pass < 3; pass++) {
      const products = dots([...vectors, w], w, communicator);
      const square = products[count];
      if (!Number.isFinite(square)) return coordinates.fill(NaN);
      if (square === 0) break;
      const parts = squares.map((length, j) => products[j] / length);
      parts.forEach((part, j) => (coordinates[j] += unit * part));

      // Pythagoras predicts the remainder's length, so that one pass both subtracts and normalises. The prediction
      // is right only as far as the vectors are orthogonal, which makes the measured length a free test of that.
      const remainder = parts.reduce((rest, part, j) => rest - part * products[j], square);
      const predicted = Math.sqrt(Math.max(remainder, Number.EPSILON * square));
      const weights = parts.map((part) => -part / predicted);
      const length = combine(weights, vectors, 1 / predicted, w, communicator);
      coordinates[count] = unit *= predicted;
      if (Math.abs(length - 1) <= DEFECT) {
        vectors.push(w);
        squares.push(length ** 2);
        return coordinates;
      }
      if (unit * length <= DEPENDENT * Math.hypot(...coordinates)) break;
    }
    coordinates[count] = 0;
    return coordinates;
  }

  /** Takes from x its part in the span. */
  removeFrom(x: Float64Array): void {
    if (this.vectors.length === 0) return;
    const weights = dots(this.vectors, x, this.communicator).map((product, j) => -product / this.squares[j]);
    combine(weights, this.vectors, 1, x);
  }
}
