import { kernel } from '../kernel.js';

type Shape = [rows: number, columns: number];
type Pattern = [rowStart: Int32Array, columnIndex: Int32Array];
type Csr = [...Pattern, values: Float64Array];
type Weights = [weighted: 0 | 1, diagonal: Float64Array];

/** Counts the rows of A B into rowStart[i + 1], or fills in their columns. Scratch: `columns` entries per task. */
export const productPattern =
  kernel<[...Shape, ...Pattern, ...Pattern, fill: 0 | 1, ...Pattern, scratch: Float64Array]>('productPattern');

/** The values of A D B on its pattern. Scratch: `columns` zeros per task. */
export const productValues =
  kernel<[...Shape, ...Csr, ...Weights, ...Csr, ...Csr, scratch: Float64Array]>('productValues');
