/** A vector that is zero except at `indices`. */
export interface SparseVector {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** The entries of a vector that are not zero. */
export function sparseVector(values: Float64Array): SparseVector {
  const indices: number[] = [];
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) indices.push(i);
  return { indices: Int32Array.from(indices), values: Float64Array.from(indices, (i) => values[i]) };
}

/** A sparse functional's value on a vector. */
export function sparseDot({ indices, values }: SparseVector, x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < indices.length; k++) sum += values[k] * x[indices[k]];
  return sum;
}

/** y += factor f */
export function sparseAxpy({ indices, values }: SparseVector, factor: number, y: Float64Array): void {
  for (let k = 0; k < indices.length; k++) y[indices[k]] += factor * values[k];
}
