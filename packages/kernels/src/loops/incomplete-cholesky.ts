import { kernel } from '../kernel.js';

type Csr = [rowStart: Int32Array, columnIndex: Int32Array, values: Float64Array];
type Source = [n: number, ...Csr, order: Int32Array, place: Int32Array, scale: Float64Array];
type Dropping = [limits: Float64Array, shift: number];
type Factor = [...Csr, capacity: number, reciprocals: Float64Array];
/** For each column, the rows of the factor whose next entry lies in it. */
type Lists = [first: Int32Array, next: Int32Array, cursor: Int32Array];
/** Zeros: n for the row, and n / 64 + 1 and n / 4096 + 1 for the set of its columns. */
type Scratch = [row: Float64Array, words: Float64Array, summary: Float64Array];
type Vectors = [x: Float64Array, work: Float64Array, y: Float64Array];

/** Threshold Cholesky from row progress[0] on, until it ends, is full or breaks down. One task. */
export const incompleteCholeskyRows =
  kernel<[...Source, ...Dropping, ...Factor, ...Lists, ...Scratch, progress: Int32Array]>('incompleteCholeskyRows');

/** Solves with the factor and its transpose, and undoes the order and the scale. One task. */
export const incompleteCholeskySolve =
  kernel<[n: number, order: Int32Array, scale: Float64Array, ...Csr, reciprocals: Float64Array, ...Vectors]>(
    'incompleteCholeskySolve',
  );
