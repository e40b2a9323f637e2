import { symmetricEigen, type SparseVector } from '@oseen/linalg';
import type { Local } from './layout.js';
import type { DecomposedSystem } from './system.js';

/** What is left of a vector beside the ones before it is rounding error below this share. */
const DEPENDENT = 1e-8;
/**
 * A subdomain floats in a mode whose residual is below this share of its terms. A skew term of that size makes the matrix
 * regular only by its square.
 */
const FLOATING = 1e-5;

const product = (x: Float64Array, y: Float64Array): number => x.reduce((sum, value, i) => sum + value * y[i], 0);

/** An orthonormal basis of what some short vectors span, by Gram and Schmidt. It overwrites them. */
export function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const v of vectors) {
    const before = product(v, v);
    for (const e of [...basis, ...basis]) {
      const part = product(e, v);
      e.forEach((value, i) => (v[i] -= part * value));
    }
    const after = product(v, v);
    if (after > DEPENDENT ** 2 * before) basis.push(v.map((value) => value / Math.sqrt(after)));
  }
  return basis;
}

/** The system's modes at some unknowns, of which -1 has none. With `pressure`, the constant pressure is one more. */
export function modesAt(system: DecomposedSystem, unknowns: ArrayLike<number>, pressure = false): Float64Array[] {
  const { size, modes, firstPressure = size } = system;
  const sampled = (value: (unknown: number) => number): Float64Array =>
    Float64Array.from(unknowns, (unknown) => (unknown < 0 ? 0 : value(unknown)));
  return [
    ...(modes?.map((mode) => sampled((unknown) => mode[unknown])) ?? [
      sampled((unknown) => Number(unknown < firstPressure)),
    ]),
    ...(pressure ? [sampled((unknown) => Number(unknown >= firstPressure))] : []),
  ];
}

/**
 * The combinations of modes that a subdomain's matrix annihilates, on its interface. There are none where it is held by a
 * boundary, a wind or a mass, and a subdomain that is held at one point can still turn.
 */
export function floatingModes(system: DecomposedSystem, { matrix, unknowns, boundary }: Local): SparseVector[] {
  const Z = orthonormal(modesAt(system, unknowns));
  const images = Z.map(() => new Float64Array(matrix.rows));
  const terms = new Float64Array(matrix.rows);
  const sizes = terms.map((_, j) => Math.hypot(...Z.map((z) => z[j])));
  matrix.forEachEntry((i, j, value) => {
    terms[i] += Math.abs(value) * sizes[j];
    for (let m = 0; m < Z.length; m++) images[m][i] += value * Z[m][j];
  });
  const scaled = images.map((image) => image.map((value, i) => value / (terms[i] || 1)));
  const gram = scaled.flatMap((x) => scaled.map((y) => product(x, y) / matrix.rows));
  const { values, vectors } = symmetricEigen(Z.length, gram);
  const floating = vectors
    .filter((_, k) => values[k] < FLOATING ** 2)
    .map((mix) => Float64Array.from(boundary, (_, place) => Z.reduce((sum, z, m) => sum + mix[m] * z[place], 0)));
  return orthonormal(floating).map((values) => ({ indices: boundary.map((_, place) => place), values }));
}

/** Whether the constant pressure is a null vector of the system, as in an enclosed flow. */
export function isEnclosed({ size, subdomains, firstPressure = size }: DecomposedSystem): boolean {
  const [sums, terms] = [new Float64Array(size), new Float64Array(size)];
  for (const { matrix, unknowns } of firstPressure < size ? subdomains : []) {
    matrix.forEachEntry((i, j, value) => {
      if (unknowns[j] < firstPressure) return;
      sums[unknowns[i]] += value;
      terms[unknowns[i]] += Math.abs(value);
    });
  }
  const largest = (from: Float64Array, start: number, end: number): number =>
    from.subarray(start, end).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return firstPressure < size && largest(sums, 0, firstPressure) <= 1e-10 * largest(terms, 0, firstPressure);
}
