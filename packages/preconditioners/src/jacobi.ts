import { Arena } from '@oseen/kernels';
import { diagonalMatrix, diagonalOf, type Inverse, type Matrix } from '@oseen/linalg';
import { checkSquare } from '@oseen/linalg/internal';

/** Divides by the diagonal. An unknown whose diagonal entry is zero passes unchanged. */
export function jacobi(matrix: Matrix): Inverse {
  checkSquare(matrix);
  const arena = new Arena();
  const reciprocals = arena.f64(matrix.rows);
  const refresh = (): void => {
    diagonalOf(matrix, reciprocals);
    for (let i = 0; i < reciprocals.length; i++) reciprocals[i] = reciprocals[i] === 0 ? 1 : 1 / reciprocals[i];
  };
  refresh();
  const { rows, columns, apply } = diagonalMatrix(reciprocals);
  return { rows, columns, apply, refresh, [Symbol.dispose]: () => arena[Symbol.dispose]() };
}
