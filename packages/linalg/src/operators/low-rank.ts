import { checkShapes, type Matrix } from '../operator.js';
import { sparseAxpy, sparseDots, type SparseVector } from '../sparse/sparse-vector.js';

/** weight left right^T */
export interface RankOneTerm {
  readonly left: SparseVector;
  readonly right: SparseVector;
  /** Read at each use, so the owner may change it between solves. */
  weight: number;
}

/** A square sum of borrowed rank-one terms, such as the resistances of a vessel's outlets. It is never assembled. */
export function lowRank(size: number, terms: readonly RankOneTerm[]): Matrix {
  for (const { indices, values } of terms.flatMap(({ left, right }) => [left, right])) {
    if (indices.length !== values.length) {
      throw new RangeError(`A sparse vector has ${indices.length} indices but ${values.length} values.`);
    }
    const outside = indices.find((index) => index < 0 || index >= size);
    if (outside !== undefined) throw new RangeError(`Index ${outside} lies outside a vector of ${size} entries.`);
  }
  const matrix: Matrix = {
    rows: size,
    columns: size,
    apply: (x, y) => matrix.accumulate(1, x, y.fill(0)),
    accumulate(scale, x, y) {
      checkShapes(matrix, x, y);
      const sums = sparseDots(
        terms.map(({ right }) => right),
        x,
      );
      terms.forEach(({ left, weight }, k) => sparseAxpy(left, scale * weight * sums[k], y));
    },
    forEachEntry(visit) {
      for (const { left, right, weight } of terms) {
        left.indices.forEach((row, k) => {
          right.indices.forEach((column, l) => visit(row, column, weight * left.values[k] * right.values[l]));
        });
      }
    },
  };
  return matrix;
}
