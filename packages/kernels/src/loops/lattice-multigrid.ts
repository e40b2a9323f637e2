import { kernel } from '../kernel.js';

type Laplacian = [lattice: Float64Array, tableX: Float64Array, tableY: Float64Array, tableZ: Float64Array];
type Transfer = [taps: number, first: Int32Array, weights: Float64Array];
type Along = [rows: number, from: number, to: number, ...Transfer, x: Float64Array, y: Float64Array];
type Rows = [length: number, fromY: number, toY: number, toZ: number];
type Across = [...Rows, ...Transfer, ...Transfer, x: Float64Array, y: Float64Array];

/** Smoothing and transfers on the vertices of a box of equal cells. See assembly/lattice-multigrid.ts. */
export const lattice = {
  sweep: kernel<[...Laplacian, omega: number, b: Float64Array, x: Float64Array, y: Float64Array]>('latticeSweep'),
  firstSweep: kernel<[...Laplacian, omega: number, b: Float64Array, y: Float64Array]>('latticeFirstSweep'),
  transferAlong: kernel<Along>('latticeTransferAlong'),
  transferAcross: kernel<Across>('latticeTransferAcross'),
};
