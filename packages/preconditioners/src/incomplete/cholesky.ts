import { Arena } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';
import { diagonalOf, NotPositiveDefiniteError } from '@oseen/linalg';
import { reverseCuthillMcKee, toCsr, type Inverse, type Matrix } from '@oseen/linalg';
import { checkShapes, checkSquare, refillCsr } from '@oseen/linalg/internal';
import { GrowingTriangle } from './growing-triangle.js';

/** The options of `incompleteCholesky`. */
export interface IncompleteCholeskyOptions {
  /** An entry is dropped if it is below this share of its column's length, after scaling to a unit diagonal. Default 0.01. */
  readonly dropTolerance?: number;
}

/** The factor of `incompleteCholesky`, and its size. */
export interface IncompleteCholesky extends Inverse {
  /** The entries of the factor and its transpose, with one diagonal, over those of the matrix. */
  readonly fill: number;
  /** The share by which the diagonal had to grow to keep all pivots positive. */
  readonly shift: number;
}

const FIRST_SHIFT = 1e-4;

/**
 * Threshold incomplete Cholesky of a symmetric matrix with a positive diagonal, with Manteuffel's shift (Math. Comp. 34,
 * 1980). It is always symmetric and definite, so CG and MINRES can use it. It runs on one thread. A refresh keeps only
 * the ordering.
 *
 * @throws NotPositiveDefiniteError if a diagonal entry is not positive, as does `refresh`.
 */
export function incompleteCholesky(matrix: Matrix, options: IncompleteCholeskyOptions = {}): IncompleteCholesky {
  const { dropTolerance = 0.01 } = options;
  checkSquare(matrix);
  if (!(dropTolerance >= 0 && dropTolerance < 1)) {
    throw new RangeError(`The drop tolerance must lie in [0, 1), not at ${dropTolerance}.`);
  }
  using arena = new Arena();
  const n = matrix.rows;
  const A = arena.own(toCsr(matrix));
  const [order, place] = [arena.copy(reverseCuthillMcKee(A.pattern)), arena.i32(n)];
  order.forEach((unknown, i) => (place[unknown] = i));
  const [scale, limits, reciprocals, work] = Array.from({ length: 4 }, () => arena.f64(n));
  const R = arena.own(new GrowingTriangle(n, n + A.values.length));

  function factorsWith(shift: number): boolean {
    using temporary = new Arena();
    const source = [
      n,
      A.pattern.rowStart,
      A.pattern.columnIndex,
      A.values,
      order,
      place,
      scale,
      limits,
      shift,
    ] as const;
    const lists = [temporary.i32(n), temporary.i32(n), temporary.i32(n)] as const;
    const scratch = [work.fill(0), temporary.f64((n >> 6) + 1), temporary.f64((n >> 12) + 1)] as const;
    const progress = temporary.i32(2);
    while (progress[0] < n && progress[1] === 0) {
      R.makeRoomFor(progress[0]);
      loops.incompleteCholeskyRows(1, ...source, ...R.arrays, R.capacity, reciprocals, ...lists, ...scratch, progress);
    }
    return progress[1] === 0;
  }

  function factorize(): void {
    diagonalOf(A, scale).forEach((entry, i) => {
      if (entry <= 0) throw new NotPositiveDefiniteError(i);
      scale[i] = 1 / Math.sqrt(entry);
    });
    limits.fill(0);
    A.forEachEntry((i, j, value) => (limits[place[j]] += (scale[i] * value * scale[j]) ** 2));
    for (let j = 0; j < n; j++) limits[j] = dropTolerance * Math.sqrt(limits[j]);
    // This ends at the latest when the diagonal dominates. Factors on the brink of breaking down are poor, so steps are large.
    let shift = 0;
    while (!factorsWith(shift)) shift = 8 * shift || FIRST_SHIFT;
    Object.assign(inverse, { shift, fill: (2 * R.entriesBefore(n) + n) / Math.max(1, A.values.length) });
  }

  const inverse: IncompleteCholesky = {
    rows: n,
    columns: n,
    fill: 0,
    shift: 0,
    apply(x, y) {
      checkShapes(inverse, x, y);
      loops.incompleteCholeskySolve(1, n, order, scale, ...R.arrays, reciprocals, x, work, y);
    },
    refresh() {
      refillCsr(A, matrix);
      factorize();
    },
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
  factorize();
  const owner = arena.move();
  return inverse;
}
