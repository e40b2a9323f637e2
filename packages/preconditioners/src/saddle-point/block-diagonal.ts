import type { Operator } from '@oseen/linalg';
import { checkShapes } from '@oseen/linalg/internal';

/**
 * Borrowed square operators, each on its own slice of a vector. With definite stand-ins for A^-1 and S^-1, it is the
 * preconditioner with which MINRES solves [A B^T; B -C] (Silvester and Wathen, SIAM J. Numer. Anal. 31, 1994).
 */
export function blockDiagonal(blocks: readonly Operator[]): Operator {
  const size = blocks.reduce((sum, { rows }) => sum + rows, 0);
  const operator: Operator = {
    rows: size,
    columns: size,
    apply(x, y) {
      checkShapes(operator, x, y);
      let start = 0;
      for (const block of blocks)
        block.apply(x.subarray(start, start + block.rows), y.subarray(start, (start += block.rows)));
    },
  };
  return operator;
}
