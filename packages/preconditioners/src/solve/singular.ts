import { Arena } from '@oseen/kernels';
import {
  blockMatrix,
  copy,
  diagonalMatrix,
  lu,
  sumOf,
  transpose,
  type Operator,
  type SparseMatrix,
} from '@oseen/linalg';

/** For entries near 1: large enough for stable factors, and below most singular values that are not zero. */
const SHIFT = 1e-9;

const multipleOfIdentity = (size: number, value: number): ReturnType<typeof diagonalMatrix> =>
  diagonalMatrix(new Float64Array(size).fill(value));

/** (A + shift)^-1. With it GMRES solves most singular systems that have a solution, such as those with a free constant. */
export function shiftedInverse(arena: Arena, A: SparseMatrix): Operator {
  return arena.own(lu(sumOf([A, multipleOfIdentity(A.rows, SHIFT)])));
}

/**
 * (A^T A + shift^2)^-1 A^T, which tends to the pseudo-inverse of any matrix. It comes from the factors of
 * [A, shift; -shift, A^T], whose condition number is only the root of that of the normal equations.
 */
export function dampedInverse(arena: Arena, A: SparseMatrix): Operator {
  const n = A.rows;
  const [plus, minus] = [SHIFT, -SHIFT].map((shift) => multipleOfIdentity(n, shift));
  const factors = arena.own(
    lu(
      blockMatrix([
        [A, plus],
        [minus, arena.own(transpose(A))],
      ]),
    ),
  );
  return {
    rows: n,
    columns: n,
    apply(b, x) {
      using temporary = new Arena();
      const [load, solution] = [temporary.f64(2 * n), temporary.f64(2 * n)];
      load.set(b);
      factors.apply(load, solution);
      copy(solution.subarray(0, n), x);
    },
  };
}
