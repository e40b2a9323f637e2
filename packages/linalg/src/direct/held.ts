import { Arena } from '@oseen/kernels';
import type { Inverse, Matrix } from '../operator.js';
import { derivedCsr } from '../operators/submatrix.js';
import type { SparseVector } from '../sparse/sparse-vector.js';

/** Solves A x + N lambda = b with N^T x = 0, for independent sparse directions N in which x may not move. */
export function heldAlong(
  matrix: Matrix,
  directions: readonly SparseVector[],
  invert: (whole: Matrix) => Inverse,
): Inverse {
  if (directions.length === 0) return invert(matrix);
  const { rows } = matrix;
  const size = rows + directions.length;
  using arena = new Arena();
  const whole = derivedCsr({
    rows: size,
    columns: size,
    forEachEntry(visit) {
      matrix.forEachEntry(visit);
      directions.forEach(({ indices, values }, k) =>
        indices.forEach((i, entry) => {
          visit(i, rows + k, values[entry]);
          visit(rows + k, i, values[entry]);
        }),
      );
    },
  });
  const inverse = arena.own(invert(arena.own(whole)));
  const [load, solution] = [arena.f64(size), arena.f64(size)];
  const owned = arena.move();
  return {
    rows,
    columns: rows,
    apply(b, x) {
      load.set(b);
      inverse.apply(load, solution);
      x.set(solution.subarray(0, rows));
    },
    refresh() {
      whole.refresh();
      inverse.refresh();
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
