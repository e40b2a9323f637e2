import { denseBlock, type SparseMatrix } from '../sparse/sparse-matrix.js';
import { axpy } from '../vector.js';
import { DerivedMatrix } from './derived-matrix.js';

/** The sum of matrices on one pattern, in storage of its own. It is shared if all of them are. */
export function addMatrices(matrices: readonly SparseMatrix[]): DerivedMatrix {
  const [{ pattern, block, rows, columns }] = matrices;
  if (matrices.some((other) => other.pattern !== pattern || other.rows !== rows || other.columns !== columns)) {
    throw new RangeError('These matrices differ in pattern or size. Use sumOf, which needs no common pattern.');
  }
  const shared = matrices.every((matrix) => matrix.block.shared);
  const n = block.rows;
  return new DerivedMatrix(pattern, shared ? block : denseBlock(n, block.columns), (sum) => {
    sum.fill(0);
    for (const { values } of matrices) {
      if (values.length === sum.length) axpy(1, values, sum);
      else
        for (let k = 0; k < values.length; k++) for (let c = 0; c < n; c++) sum[k * n * n + c * (n + 1)] += values[k];
    }
  }).refresh();
}
