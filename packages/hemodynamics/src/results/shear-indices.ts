import { checkPositive } from '../hemodynamics-error.js';

/** Integrals in time of the wall shear stress at some nodes. They are plain data, so a checkpoint can hold them. */
export interface ShearSums {
  readonly duration: number;
  /** Of the vector at each node in turn. */
  readonly vectors: Float64Array;
  readonly magnitudes: Float64Array;
}

/** The sums before the first step. */
export function emptyShearSums(nodes: number, dimension: number): ShearSums {
  return { duration: 0, vectors: new Float64Array(nodes * dimension), magnitudes: new Float64Array(nodes) };
}

function lengthAt(vectors: Float64Array, dimension: number, node: number): number {
  let squares = 0;
  for (let i = node * dimension; i < (node + 1) * dimension; i++) squares += vectors[i] * vectors[i];
  return Math.sqrt(squares);
}

/**
 * Adds a step of length `step` that ends with the stress `shear`. Given the stress `before` it, the rule is the
 * trapezoidal one, which uneven steps need; over a whole period of even steps, the two rules agree.
 */
export function addShear(sums: ShearSums, step: number, shear: Float64Array, before = shear): ShearSums {
  checkPositive({ step });
  const dimension = sums.vectors.length / sums.magnitudes.length;
  const [vectors, magnitudes] = [sums.vectors.slice(), sums.magnitudes.slice()];
  for (let i = 0; i < vectors.length; i++) vectors[i] += (step * (before[i] + shear[i])) / 2;
  for (let node = 0; node < magnitudes.length; node++)
    magnitudes[node] += (step * (lengthAt(before, dimension, node) + lengthAt(shear, dimension, node))) / 2;
  return { duration: sums.duration + step, vectors, magnitudes };
}

/** The indices of wall shear over a stretch of time, at each node. */
export interface ShearIndices {
  /** mean |tau| */
  readonly TAWSS: Float64Array;
  /** (1 - |mean tau| / TAWSS) / 2 */
  readonly OSI: Float64Array;
  /** 1 / |mean tau| */
  readonly RRT: Float64Array;
  /** OSI / TAWSS */
  readonly ECAP: Float64Array;
}

/** A stress below this share of the largest TAWSS counts as that much in a divisor. */
const FLOOR = 1e-9;

/** The indices at each node. All are finite; on a wall with no shear anywhere, all are zero. */
export function shearIndices({ duration, vectors, magnitudes }: ShearSums): ShearIndices {
  const dimension = vectors.length / magnitudes.length;
  const mean = (sum: number): number => (duration > 0 ? sum / duration : 0);
  const TAWSS = magnitudes.map(mean);
  const net = magnitudes.map((_, node) => mean(lengthAt(vectors, dimension, node)));
  const floor = FLOOR * TAWSS.reduce((a, b) => Math.max(a, b), 0);
  const per = (stress: number): number => (floor === 0 ? 0 : 1 / Math.max(stress, floor));
  const OSI = TAWSS.map((stress, node) => (Math.max(0, stress - net[node]) * per(stress)) / 2);
  return { TAWSS, OSI, RRT: net.map(per), ECAP: OSI.map((osi, node) => osi * per(TAWSS[node])) };
}
