import { SparsityPattern } from '../sparse/pattern.js';
import type { SparseMatrix } from '../sparse/sparse-matrix.js';
import { DerivedMatrix } from './derived-matrix.js';

/** The transpose of a sparse matrix with any kind of block, in storage of its own. */
export function transpose(matrix: SparseMatrix): DerivedMatrix {
  const { rows, columns, rowStart, columnIndex, entries } = matrix.pattern;
  const start = new Int32Array(columns + 1);
  for (let k = 0; k < entries; k++) start[columnIndex[k] + 1]++;
  for (let j = 0; j < columns; j++) start[j + 1] += start[j];
  const next = start.slice();
  const [index, source] = [new Int32Array(entries), new Int32Array(entries)];
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const place = next[columnIndex[k]]++;
      index[place] = i;
      source[place] = k;
    }
  }
  using pattern = new SparsityPattern(rows, start, index);
  const { rows: height, columns: width, shared } = matrix.block;
  const { values: original, valuesPerEntry: size } = matrix;
  return new DerivedMatrix(pattern, { rows: width, columns: height, shared }, (values) => {
    for (let v = 0; v < size; v++) {
      const mirrored = (v % height) * width + Math.floor(v / height);
      for (let k = 0; k < entries; k++) values[k * size + v] = original[source[k] * size + mirrored];
    }
  }).refresh();
}
