import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { checkShapes, type Operator } from '../operator.js';
import type { RowWise } from '../parallel/distributed.js';
import type { SparseMatrix } from '../sparse/sparse-matrix.js';

/**
 * A copy of a matrix of dense blocks with its values in single precision, for preconditioners: a product reads little
 * more than half the memory. Vectors and sums stay in double precision, so it is linear.
 */
export function rounded({
  pattern,
  block,
  values,
  rows,
  columns,
  valuesPerEntry,
}: SparseMatrix): Operator & RowWise & Disposable {
  if (valuesPerEntry !== block.rows * block.columns) throw new RangeError('Only dense blocks can be rounded.');
  const arena = new Arena();
  const { rowStart, columnIndex } = arena.own(pattern.retain());
  let unit = Number.MIN_VALUE;
  for (let k = 0; k < values.length; k++) unit = Math.max(unit, Math.abs(values[k]));
  const single = arena.f32(values.length);
  for (let k = 0; k < values.length; k++) single[k] = values[k] / unit;
  const operator = {
    rows,
    columns,
    pattern,
    apply: (x: Float64Array, y: Float64Array): void => operator.multiply(1, x, 0, y),
    multiply(a: number, x: Float64Array, b: 0 | 1, y: Float64Array, chosen?: Int32Array): void {
      checkShapes(operator, x, y);
      const csr = [chosen?.length ?? pattern.rows, chosen ?? 0, rowStart, columnIndex, single] as const;
      loops.singleBlockProduct(tasksFor(single.length), ...csr, block.rows, block.columns, a * unit, x, b, y);
    },
    [Symbol.dispose]: () => arena[Symbol.dispose](),
  };
  return operator;
}
