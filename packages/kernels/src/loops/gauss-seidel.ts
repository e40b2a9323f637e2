import { kernel } from '../kernel.js';

type Rows = [rows: number, rowStart: Int32Array, columnIndex: Int32Array, values: Float64Array, weights: Float64Array];
type Vectors = [b: Float64Array, old: Float64Array, x: Float64Array];

/** The weights that make a sweep with this many tasks converge. */
export const sweepWeights = kernel<Rows>('sweepWeights');

/** One forward or backward sweep, in which a task reads other tasks' unknowns from `old`. */
export const gaussSeidelSweep = kernel<[...Rows, width: number, step: 1 | -1, ...Vectors]>('gaussSeidelSweep');
