import { kernel } from '../kernel.js';

type Rows = [bounds: Int32Array, order: Int32Array, scale: Float64Array];
type Triangle = [rowStart: Int32Array, columnIndex: Int32Array, values: Float32Array];
type Factors = [...Triangle, ...Triangle, inversePivot: Float32Array, width: number];
type Source = [rows: number, rowStart: Int32Array, columnIndex: Int32Array, values: Float64Array, place: Int32Array];

type Factorize = [...Rows, ...Factors, ...Source, shift: number, scratch: Float32Array, movedPivots: Float64Array];
type Forward = [...Rows, ...Triangle, width: number, gain: Float64Array, x: Float64Array, work: Float32Array];
type Backward = [
  ...Rows,
  ...Triangle,
  inversePivot: Float32Array,
  width: number,
  gain: Float64Array,
  work: Float32Array,
  y: Float64Array,
];

/** gains = (g, 1 / g) for the g that scales a vector to `size`, given the partial sums of its square. One task. */
export const iluGains = kernel<[count: number, partials: Float64Array, size: number, gains: Float64Array]>('iluGains');

/** ILU(0) in single precision, of one scalar matrix for 1 to 4 components. See assembly/ilu0.ts. */
export const sharedIlu = {
  factorize: kernel<Factorize>('iluFactorise'),
  forward: kernel<Forward>('iluForward'),
  backward: kernel<Backward>('iluBackward'),
};

/** The same for dense blocks of 2 to 4 rows. */
export const blockIlu = {
  factorize: kernel<Factorize>('blockIluFactorise'),
  forward: kernel<Forward>('blockIluForward'),
  backward: kernel<Backward>('blockIluBackward'),
};
