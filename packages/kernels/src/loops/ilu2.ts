import { kernel } from '../kernel.js';

type Csr = [rowStart: Int32Array, columnIndex: Int32Array, values: Float64Array];
type Scales = [rowScale: Float64Array, columnScale: Float64Array];
type Diagonals = [lDiagonal: Float64Array, uDiagonal: Float64Array];
type Source = [n: number, ...Csr, order: Int32Array, place: Int32Array, ...Scales, tau1: number, tau2: number];
/** L, U, Ru and Rl, and how many entries each can hold. */
type Triangles = [...Csr, ...Csr, ...Csr, ...Csr, capacities: Int32Array];
/** Zeros: n for the row, and n / 64 + 1 and n / 4096 + 1 for the set of its columns. */
type Scratch = [row: Float64Array, words: Float64Array, summary: Float64Array];
type Vectors = [x: Float64Array, work: Float64Array, y: Float64Array];

/** Scales the rows to unit length, and then the columns. One task. */
export const balanceSweep = kernel<[n: number, ...Csr, ...Scales, squares: Float64Array]>('balanceSweep');

/** ILU(tau1, tau2) from row progress[0] on, until it ends or a triangle is full. One task. See assembly/ilu2.ts. */
export const ilu2Rows = kernel<[...Source, ...Triangles, ...Diagonals, ...Scratch, progress: Int32Array]>('ilu2Rows');

/** Solves with L and U, and undoes the order and the scales. One task. */
export const ilu2Solve =
  kernel<[n: number, order: Int32Array, ...Scales, ...Csr, ...Csr, ...Diagonals, ...Vectors]>('ilu2Solve');
