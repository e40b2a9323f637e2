import { sparseProduct } from '../operators/sparse-product.js';
import { transpose } from '../operators/transpose.js';
import { reverseCuthillMcKee } from '../ordering/cuthill-mckee.js';
import type { SparseMatrix } from '../sparse/sparse-matrix.js';

/** A row is dependent if the square of the sine of its angle with the rows before it is below this. */
const DEPENDENT = 1e-9;

/**
 * Rows of a scalar matrix that are linearly independent and span all others, in ascending order. They are those that
 * find a pivot in a Cholesky factorisation of A A^T, within the envelope of a banded order.
 */
export function independentRows(matrix: SparseMatrix): Int32Array {
  using transposed = transpose(matrix);
  using gram = sparseProduct(matrix, transposed);
  const { rowStart, columnIndex } = gram.pattern;
  const order = reverseCuthillMcKee(gram.pattern);
  const place = new Int32Array(order.length);
  order.forEach((row, i) => (place[row] = i));
  const factor: { first: number; entries: Float64Array; pivot: number }[] = [];
  order.forEach((row, i) => {
    const places = columnIndex.slice(rowStart[row], rowStart[row + 1]).map((column) => place[column]);
    const first = places.reduce((least, j) => Math.min(least, j), i);
    const entries = new Float64Array(i + 1 - first);
    places.forEach((j, k) => j <= i && (entries[j - first] = gram.values[rowStart[row] + k]));
    const square = entries[i - first];
    let rest = square;
    for (let j = first; j < i; j++) {
      const { first: start, entries: above, pivot } = factor[j];
      let sum = entries[j - first];
      for (let k = Math.max(first, start); k < j; k++) sum -= entries[k - first] * above[k - start];
      rest -= (entries[j - first] = sum / pivot) ** 2;
    }
    factor.push({ first, entries, pivot: rest > DEPENDENT * square ? Math.sqrt(rest) : Infinity });
  });
  return order.filter((_, i) => factor[i].pivot < Infinity).sort();
}
