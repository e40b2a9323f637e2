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

/** Takes the current values of `source` into the matrix that `toCsr` made of it. */
export function refillCsr({ pattern, values }: SparseMatrix, source: Entries): void {
  values.fill(0);
  source.forEachEntry((row, column, value) => {
    const position = pattern.position(row, column);
    if (position < 0) throw new RangeError(`Entry (${row}, ${column}) is not in the pattern. Call toCsr again.`);
    values[position] += value;
  });
}

/** A CSR matrix from (row, column, value) triplets, counted from 0. */
export function fromTriplets(
  rows: number,
  columns: number,
  triplets: readonly (readonly [row: number, column: number, value: number])[],
): SparseMatrix {
  return toCsr({ rows, columns, forEachEntry: (visit) => triplets.forEach(([i, j, value]) => visit(i, j, value)) });
}
