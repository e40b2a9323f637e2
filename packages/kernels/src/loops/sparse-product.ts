import { kernel } from '../kernel.js';

/** `chosen` lists the rows to do, or is 0 for the first ones. */
type Csr<Values = Float64Array> = [
  rows: number,
  chosen: Int32Array | 0,
  rowStart: Int32Array,
  columnIndex: Int32Array,
  values: Values,
];
type Update = [a: number, x: Float64Array, b: 0 | 1, y: Float64Array];

/** y = a A x + b y, with one scalar matrix for each of `width` interleaved components. */
export const sharedProduct = kernel<[...Csr, width: number, ...Update]>('sharedProduct');

/** y = a A x + b y, where each entry is a dense block, stored by rows. */
export const blockProduct = kernel<[...Csr, height: number, width: number, ...Update]>('blockProduct');

/** The same with values in single precision. */
export const singleBlockProduct =
  kernel<[...Csr<Float32Array>, height: number, width: number, ...Update]>('singleBlockProduct');
