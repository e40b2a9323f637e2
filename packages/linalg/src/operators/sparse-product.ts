import { Arena, threadCount } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { SparsityPattern, type Graph } from '../sparse/pattern.js';
import { sharedBlock, type SparseMatrix } from '../sparse/sparse-matrix.js';
import { DerivedMatrix } from './derived-matrix.js';

/**
 * The product `left` D `right` of scalar matrices, where D is the borrowed `diagonal` or the identity. If a factor
 * serves several components, so does the product. Blocks of one row times blocks of one column give a scalar matrix too.
 *
 * @example
 * using gradient = transpose(B);
 * using schur = sparseProduct(B, gradient, inverseMass);
 */
export function sparseProduct(left: SparseMatrix, right: SparseMatrix, diagonal?: Float64Array): DerivedMatrix {
  const [a, b] = [left.pattern, right.pattern];
  const isThin = left.block.rows === 1 && right.block.columns === 1 && left.block.columns === right.block.rows;
  const inner = isThin ? left.block.columns : 1;
  if (!isThin && (!left.block.shared || !right.block.shared)) {
    throw new RangeError('A sparse product needs scalar matrices. Convert dense blocks with toCsr.');
  }
  if (a.columns !== b.rows || (diagonal && diagonal.length !== b.rows * inner)) {
    const middle = diagonal ? `, a diagonal of ${diagonal.length}` : '';
    throw new RangeError(`A ${a.rows} by ${a.columns}${middle} and a ${b.rows} by ${b.columns} matrix do not chain.`);
  }
  using pattern = productPattern(a, b);
  const { rows, columns, rowStart, columnIndex } = pattern;
  return new DerivedMatrix(pattern, sharedBlock(Math.max(left.block.rows, right.block.columns)), (values) => {
    using arena = new Arena();
    const tasks = tasksOn(a);
    // prettier-ignore
    loops.productValues(
      tasks, rows, columns, a.rowStart, a.columnIndex, left.values, diagonal ? 1 : 0, diagonal ?? values,
      b.rowStart, b.columnIndex, right.values, inner, rowStart, columnIndex, values, arena.f64(tasks * columns),
    );
  }).refresh();
}

/** Each task needs a dense row, so there are no more of them than threads. */
const tasksOn = ({ columnIndex }: Graph): number => Math.min(threadCount(), tasksFor(columnIndex.length));

/**
 * Who is reached by a step in `a` and then one in `b`, whose rows need no order. One pass finds the pattern if the guess
 * of its size holds. If not, that pass tells the size.
 */
export function productPattern(
  a: Graph,
  b: Graph & { readonly columns: number },
  guess = 2 * (a.columnIndex.length + b.columnIndex.length),
): SparsityPattern {
  const tasks = tasksOn(a);
  const room = Math.ceil(guess / tasks) + b.columns + 1;
  using arena = new Arena();
  const [rowStart, needed, scratch] = [arena.i32(a.rows + 1), arena.f64(tasks), arena.i32(tasks * b.columns)];
  // Pages that are never written cost nothing, so the lists are not zeroed.
  const { buffer, byteOffset } = arena.uninitialized(Math.ceil((tasks * room) / 2));
  const lists = new Int32Array(buffer, byteOffset, tasks * room);
  const factors = [a.rows, b.columns, a.rowStart, a.columnIndex, b.rowStart, b.columnIndex] as const;
  loops.productPattern(tasks, ...factors, rowStart, room, lists, needed, scratch);
  const most = Math.max(...needed);
  if (most + b.columns >= room) {
    arena[Symbol.dispose]();
    return productPattern(a, b, tasks * most);
  }
  for (let i = 0; i < a.rows; i++) rowStart[i + 1] += rowStart[i];
  let entries = needed[0];
  for (let task = 1; task < tasks; entries += needed[task++]) {
    lists.copyWithin(entries, task * room, task * room + needed[task]);
  }
  return new SparsityPattern(b.columns, rowStart, lists.subarray(0, entries));
}
