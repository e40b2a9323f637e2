import { Arena } from '@oseen/kernels';
import { checkShapes, type Matrix } from '../operator.js';
import { SparseMatrix } from '../sparse/sparse-matrix.js';
import { axpy, multiplyEntries } from '../vector.js';

/** The matrix with this diagonal. It borrows the values, so it follows changes to them. */
export function diagonalMatrix(values: Float64Array): Matrix {
  const matrix: Matrix = {
    rows: values.length,
    columns: values.length,
    apply(x, y) {
      checkShapes(matrix, x, y);
      multiplyEntries(values, x, y);
    },
    accumulate(scale, x, y) {
      using arena = new Arena();
      const product = arena.uninitialized(y.length);
      matrix.apply(x, product);
      axpy(scale, product, y);
    },
    forEachEntry: (visit) => values.forEach((value, i) => visit(i, i, value)),
  };
  return matrix;
}

/** A matrix's diagonal, written to `diagonal` if that is given. */
export function diagonalOf(
  matrix: Matrix,
  diagonal: Float64Array = new Float64Array(Math.min(matrix.rows, matrix.columns)),
): Float64Array {
  if (diagonal.length !== Math.min(matrix.rows, matrix.columns)) {
    throw new RangeError(`A ${matrix.rows} by ${matrix.columns} matrix has no diagonal of ${diagonal.length} entries.`);
  }
  diagonal.fill(0);
  if (matrix instanceof SparseMatrix && matrix.block.rows === matrix.block.columns) {
    const { pattern, values, valuesPerEntry, block } = matrix;
    const stride = block.shared ? 0 : block.rows + 1;
    for (let i = 0; i * block.rows < diagonal.length; i++) {
      const k = pattern.position(i, i);
      if (k < 0) continue;
      for (let c = 0; c < block.rows; c++) diagonal[i * block.rows + c] = values[k * valuesPerEntry + c * stride];
    }
  } else {
    matrix.forEachEntry((row, column, value) => {
      if (row === column) diagonal[row] += value;
    });
  }
  return diagonal;
}
