import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { refillCsr, type Entries } from '../sparse/csr.js';
import { patternOf } from '../sparse/pattern.js';
import { sharedBlock, type SparseMatrix } from '../sparse/sparse-matrix.js';
import { DerivedMatrix } from './derived-matrix.js';

/** The rows and columns of a matrix at some of its nodes, in their given order and with the same kind of block. */
export function submatrix(matrix: SparseMatrix, nodes: Int32Array): DerivedMatrix {
  const { rows, rowStart, columnIndex } = matrix.pattern;
  const placeOf = new Map(Array.from(nodes, (node, place) => [node, place]));
  if (placeOf.size < nodes.length || nodes.some((node) => node < 0 || node >= rows))
    throw new RangeError(`A submatrix needs different nodes, from 0 to ${rows - 1}.`);
  const kept: number[] = [];
  nodes.forEach((node, row) => {
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
      const column = placeOf.get(columnIndex[k]);
      if (column !== undefined) kept.push(row, column, k);
    }
  });
  using pattern = patternOf(nodes.length, nodes.length, (visit) => {
    for (let e = 0; e < kept.length; e += 3) visit(kept[e], kept[e + 1]);
  });
  const sources = new Int32Array(pattern.entries);
  for (let e = 0; e < kept.length; e += 3) sources[pattern.position(kept[e], kept[e + 1])] = kept[e + 2];
  return new DerivedMatrix(pattern, matrix.block, (values) => {
    using arena = new Arena();
    const { length } = sources;
    loops.gather(tasksFor(values.length), length, matrix.valuesPerEntry, arena.copy(sources), matrix.values, values);
  }).refresh();
}

/** Like `toCsr`, for entries whose values change while their positions stay. */
export function derivedCsr(source: Entries): DerivedMatrix {
  using pattern = patternOf(source.rows, source.columns, (visit) => source.forEachEntry(visit));
  const csr: DerivedMatrix = new DerivedMatrix(pattern, sharedBlock(1), () => refillCsr(csr, source));
  return csr.refresh();
}
