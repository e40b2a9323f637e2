import { Arena } from '@oseen/kernels';
import { copy, scale, type Matrix, type Operator } from '@oseen/linalg';
import { checkShapes } from '@oseen/linalg/internal';

/** The parts of a block preconditioner for [A G; B -C]. */
export interface SaddlePointParts {
  /** Stands for A^-1. */
  readonly first: Operator;
  /** G */
  readonly coupling: Matrix;
  /** Stands for S^-1, where S = C + B A^-1 G. */
  readonly schur: Operator;
}

/**
 * Preconditions [A G; B -C] by the inverse of [A G; 0 -S]. With exact parts, GMRES needs two iterations (Murphy, Golub
 * and Wathen, SIAM J. Sci. Comput. 21, 2000). It borrows the parts.
 */
export function blockTriangular({ first, coupling, schur }: SaddlePointParts): Operator {
  const n = first.rows;
  const operator: Operator = {
    rows: n + schur.rows,
    columns: n + schur.rows,
    apply(x, y) {
      checkShapes(operator, x, y);
      using arena = new Arena();
      const [rest, p] = [arena.uninitialized(n), y.subarray(n)];
      schur.apply(x.subarray(n), p);
      scale(-1, p);
      copy(x.subarray(0, n), rest);
      coupling.accumulate(-1, p, rest);
      first.apply(rest, y.subarray(0, n));
    },
  };
  return operator;
}
