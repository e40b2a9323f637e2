import { sparseAxpy, sparseDot, type Operator, type SparseVector } from '@oseen/linalg';

/** A preconditioner for A y = x in two halves, the second of which finds A y on its way. */
export interface Completing {
  /** Writes a first guess of y, or of the part of it that `complete` reads. */
  guess(x: Float64Array, y: Float64Array): void;
  /** Improves any guess of y, and writes A y to `image`. */
  complete(x: Float64Array, y: Float64Array, image: Float64Array): void;
}

export const isCompleting = (inverse: Operator): inverse is Operator & Completing => 'complete' in inverse;

/** Takes orthonormal directions out of x. */
export function removeAlong(directions: readonly SparseVector[], x: Float64Array): void {
  for (const direction of directions) sparseAxpy(direction, -sparseDot(direction, x), x);
}
