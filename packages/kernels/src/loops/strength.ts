import { kernel } from '../kernel.js';

type Rows = [rows: number, rowStart: Int32Array, columnIndex: Int32Array, values: Float64Array, diagonal: Float64Array];

/** Writes each row's diagonal entry, and 1 where it dominates the row by far. */
export const rowMeasures = kernel<[...Rows, settled: Int32Array]>('rowMeasures');

/** The matrix with only its strong ties, divided by its diagonal. See assembly/strength.ts. */
export const filterRows =
  kernel<[...Rows, scale: Float64Array, nearNull: Float64Array, threshold: number, filtered: Float64Array]>(
    'filterRows',
  );
