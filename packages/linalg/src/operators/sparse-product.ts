import { Arena, loops, tasksFor, threadCount } from '@oseen/kernels';
import { SparsityPattern } from '../sparse/pattern.js';
import { sharedBlock, type SparseMatrix } from '../sparse/sparse-matrix.js';
import { DerivedMatrix } from './derived-matrix.js';

/**
 * The product `left` D `right` of scalar matrices, where D is the borrowed `diagonal` or the identity. If a factor
 * serves several components, so does the product.
 *
 * @example
 * using gradient = transpose(B);
 * using schur = sparseProduct(B, gradient, inverseMass);
 */
export function sparseProduct(left: SparseMatrix, right: SparseMatrix, diagonal?: Float64Array): DerivedMatrix {
  const [a, b] = [left.pattern, right.pattern];
  if (!left.block.shared || !right.block.shared) {
    throw new RangeError('A sparse product needs scalar matrices. Convert dense blocks with toCsr.');
  }
  if (a.columns !== b.rows || (diagonal && diagonal.length !== b.rows)) {
    const middle = diagonal ? `, a diagonal of ${diagonal.length}` : '';
    throw new RangeError(`A ${a.rows} by ${a.columns}${middle} and a ${b.rows} by ${b.columns} matrix do not chain.`);
  }
  using pattern = productPattern(a, b);
  const { rows, columns, rowStart, columnIndex } = pattern;
  return new DerivedMatrix(pattern, sharedBlock(Math.max(left.block.rows, right.block.rows)), (values) => {
    using arena = new Arena();
    const tasks = tasksOn(a);
    // prettier-ignore
    loops.productValues(
      tasks, rows, columns, a.rowStart, a.columnIndex, left.values, diagonal ? 1 : 0, diagonal ?? values,
      b.rowStart, b.columnIndex, right.values, rowStart, columnIndex, values, arena.f64(tasks * columns),
    );
  }).refresh();
}

/** Each task needs a dense row, so there are no more of them than threads. */
const tasksOn = (pattern: SparsityPattern): number => Math.min(threadCount(), tasksFor(pattern.entries));

function productPattern(a: SparsityPattern, b: SparsityPattern): SparsityPattern {
  using arena = new Arena();
  const tasks = tasksOn(a);
  const scratch = arena.uninitialised(tasks * b.columns);
  const factors = [a.rows, b.columns, a.rowStart, a.columnIndex, b.rowStart, b.columnIndex] as const;
  const rowStart = arena.i32(a.rows + 1);
  loops.productPattern(tasks, ...factors, 0, rowStart, rowStart, scratch);
  let entries = 0;
  for (let i = 1; i <= a.rows; i++) rowStart[i] = entries += rowStart[i];
  const columnIndex = arena.i32(entries);
  loops.productPattern(tasks, ...factors, 1, rowStart, columnIndex, scratch);
  return new SparsityPattern(b.columns, rowStart, columnIndex);
}
