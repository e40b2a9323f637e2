import { kernel } from '../kernel.js';

type Csr = [rows: number, rowStart: Int32Array, columnIndex: Int32Array, values: Float64Array];
type Update = [a: number, x: Float64Array, b: 0 | 1, y: Float64Array];

/** y = a A x + b y, with one scalar matrix for each of `width` interleaved components. */
export const sharedProduct = kernel<[...Csr, width: number, ...Update]>('sharedProduct');

/** y = a A x + b y, where each entry is a dense block, stored by rows. */
export const blockProduct = kernel<[...Csr, height: number, width: number, ...Update]>('blockProduct');
