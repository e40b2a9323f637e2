import type { Communicator } from '../parallel/communicator.js';

/** A vector that is zero except at `indices`. */
export interface SparseVector {
  readonly indices: Int32Array;
  readonly values: Float64Array;
  /** The processes that each have some of its entries, if it is spread. */
  readonly communicator?: Communicator;
}

/** The entries of a vector that are not zero. */
export function sparseVector(values: Float64Array, communicator?: Communicator): SparseVector {
  const indices: number[] = [];
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) indices.push(i);
  const entries = { indices: Int32Array.from(indices), values: Float64Array.from(indices, (i) => values[i]) };
  return communicator && communicator.size > 1 ? { ...entries, communicator } : entries;
}

/** A sparse functional's value on a vector. */
export function sparseDot(functional: SparseVector, x: Float64Array): number {
  return sparseDots([functional], x)[0];
}

/** The values of several, with one global sum. */
export function sparseDots(functionals: readonly SparseVector[], x: Float64Array): Float64Array {
  const sums = new Float64Array(functionals.length);
  functionals.forEach(({ indices, values }, j) => {
    let sum = 0;
    for (let k = 0; k < indices.length; k++) sum += values[k] * x[indices[k]];
    sums[j] = sum;
  });
  functionals[0]?.communicator?.sum(sums);
  return sums;
}

/** y += factor f */
export function sparseAxpy({ indices, values }: SparseVector, factor: number, y: Float64Array): void {
  for (let k = 0; k < indices.length; k++) y[indices[k]] += factor * values[k];
}
