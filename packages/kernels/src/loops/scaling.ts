import { kernel } from '../kernel.js';

type Csr = [rows: number, rowStart: Int32Array, columnIndex: Int32Array, values: Float64Array];
type Scales = [rowScale: Float64Array, columnScale: Float64Array];

/** scaled = diag(rowScale) A diag(columnScale), on the pattern of A. */
export const scaleEntries = kernel<[...Csr, ...Scales, scaled: Float64Array]>('scaleEntries');

/** Finds the row scale that gives |A| diag(columnScale) unit row sums, and adds up |A|'s columns under it. One task. */
export const balanceRows = kernel<[...Csr, ...Scales, columnSums: Float64Array]>('balanceRows');

/** result[0] = the largest |d x|, entry by entry. One task. */
export const largestProduct =
  kernel<[n: number, d: Float64Array, x: Float64Array, result: Float64Array]>('largestProduct');
