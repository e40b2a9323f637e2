import type { Matrix } from '../operator.js';
import { patternOf } from './pattern.js';
import { SparseMatrix } from './sparse-matrix.js';

/** Anything that can list its entries. */
export type Entries = Pick<Matrix, 'rows' | 'columns' | 'forEachEntry'>;

/** The scalar CSR form of any matrix, or of any list of entries. Repeated entries add up. */
export function toCsr(source: Entries): SparseMatrix {
  using pattern = patternOf(source.rows, source.columns, (visit) => source.forEachEntry(visit));
  const csr = new SparseMatrix(pattern);
  refillCsr(csr, source);
  return csr;
}

/** Where the entries went in the last refill, in the order of their visits. */
const lastPositions = new WeakMap<SparseMatrix, Int32Array>();

/** Takes the current values of `source` into the matrix that `toCsr` made of it. */
export function refillCsr(csr: SparseMatrix, source: Entries): void {
  const { pattern, values } = csr;
  const { rowStart, columnIndex } = pattern;
  const positions = lastPositions.get(csr) ?? new Int32Array(0);
  let visits = 0;
  values.fill(0);
  source.forEachEntry((row, column, value) => {
    let position = visits < positions.length ? positions[visits] : 0;
    if (position < rowStart[row] || !(position < rowStart[row + 1]) || columnIndex[position] !== column) {
      position = pattern.position(row, column);
      if (position < 0) throw new RangeError(`Entry (${row}, ${column}) is not in the pattern. Call toCsr again.`);
      if (visits < positions.length) positions[visits] = position;
    }
    values[position] += value;
    visits++;
  });
  if (positions.length !== visits) lastPositions.set(csr, new Int32Array(visits));
}

/** A CSR matrix from (row, column, value) triplets, counted from 0. */
export function fromTriplets(
  rows: number,
  columns: number,
  triplets: readonly (readonly [row: number, column: number, value: number])[],
): SparseMatrix {
  return toCsr({ rows, columns, forEachEntry: (visit) => triplets.forEach(([i, j, value]) => visit(i, j, value)) });
}
