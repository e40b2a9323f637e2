import { kernel } from '../kernel.js';

type Shape = [rows: number, columns: number];
type Pattern = [rowStart: Int32Array, columnIndex: Int32Array];
type Csr = [...Pattern, values: Float64Array];
type Weights = [weighted: 0 | 1, diagonal: Float64Array];

type Lists = [room: number, lists: Int32Array, needed: Float64Array];

/**
 * The length of each row of A B, in rowStart[i + 1], and each task's columns in its `room` entries of `lists`. They are
 * complete if needed[task] + columns < room, and `room` must exceed `columns`. Scratch: `columns` entries per task.
 */
export const productPattern =
  kernel<[...Shape, ...Pattern, ...Pattern, rowStart: Int32Array, ...Lists, scratch: Int32Array]>('productPattern');

/** The values of A D B on its pattern. Scratch: `columns` zeros per task. */
export const productValues =
  kernel<[...Shape, ...Csr, ...Weights, ...Csr, inner: number, ...Csr, scratch: Float64Array]>('productValues');
