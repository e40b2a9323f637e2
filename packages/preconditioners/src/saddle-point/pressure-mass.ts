import { Arena } from '@oseen/kernels';
import { diagonalMatrix, diagonalOf, dot, NotPositiveDefiniteError, type Inverse, type Matrix } from '@oseen/linalg';
import { checkSquare } from '@oseen/linalg/internal';

/** A sum below this share of its row's diagonal entry is a zero, blurred by rounding. */
const ROUNDING = 1e-12;

/**
 * Divides by the row sums, which lump a mass matrix of constant or linear elements.
 *
 * @throws NotPositiveDefiniteError if a sum is not positive, as with quadratic elements.
 */
export function lumpedInverse(mass: Matrix): Inverse {
  checkSquare(mass);
  using arena = new Arena();
  const [ones, reciprocals] = [arena.f64(mass.rows).fill(1), arena.f64(mass.rows)];
  const refresh = (): void => {
    const diagonal = diagonalOf(mass);
    mass.apply(ones, reciprocals);
    reciprocals.forEach((sum, i) => {
      if (sum <= ROUNDING * Math.abs(diagonal[i]))
        throw new NotPositiveDefiniteError(i, `sums to ${sum}, so it cannot be lumped`);
      reciprocals[i] = 1 / sum;
    });
  };
  refresh();
  const { rows, columns, apply } = diagonalMatrix(reciprocals);
  const owner = arena.move();
  return { rows, columns, apply, refresh, [Symbol.dispose]: () => owner[Symbol.dispose]() };
}

/**
 * Shifts a pressure so that (p, 1) = 0 in the product of a mass matrix, weighted or not. Solving the singular system and
 * shifting afterwards is better than pinning a node, which adds a small eigenvalue.
 */
export function removeMean(mass: Matrix, p: Float64Array): void {
  const [ones, volumes] = [new Float64Array(p.length).fill(1), new Float64Array(p.length)];
  mass.apply(ones, volumes);
  const mean = dot(volumes, p) / dot(volumes, ones);
  for (let i = 0; i < p.length; i++) p[i] -= mean;
}
