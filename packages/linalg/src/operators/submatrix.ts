import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { refillCsr, type Entries } from '../sparse/csr.js';
import { patternOf } from '../sparse/pattern.js';
import { sharedBlock, type SparseMatrix } from '../sparse/sparse-matrix.js';
import { DerivedMatrix } from './derived-matrix.js';

/** The place of each of `count` nodes among the chosen ones, or -1. */
function placesOf(nodes: Int32Array, count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  nodes.forEach((node, place) => {
    if (places[node] !== -1) throw new RangeError(`A submatrix needs different nodes, from 0 to ${count - 1}.`);
    places[node] = place;
  });
  return places;
}

/** The rows and columns of a matrix at some of its nodes, in their given order and with the same kind of block. */
export function submatrix(matrix: SparseMatrix, rows: Int32Array, columns = rows): DerivedMatrix {
  const { rowStart, columnIndex } = matrix.pattern;
  placesOf(rows, matrix.pattern.rows);
  const placeOf = placesOf(columns, matrix.pattern.columns);
  const forEachKept = (visit: (row: number, column: number, source: number) => void): void =>
    rows.forEach((node, row) => {
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++)
        if (placeOf[columnIndex[k]] >= 0) visit(row, placeOf[columnIndex[k]], k);
    });
  using pattern = patternOf(rows.length, columns.length, forEachKept);
  const sources = new Int32Array(pattern.entries);
  forEachKept((row, column, source) => (sources[pattern.position(row, column)] = source));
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
