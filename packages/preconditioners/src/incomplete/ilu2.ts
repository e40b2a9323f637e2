import { Arena } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';
import { SparseMatrix, toCsr, type Inverse, type Matrix } from '@oseen/linalg';
import { checkShapes, checkSquare, refillCsr } from '@oseen/linalg/internal';
import { blockOrder } from './block-order.js';
import { diagonalScaling } from './diagonal-scaling.js';
import { GrowingTriangle } from './growing-triangle.js';

/** The options of `ilu2`. */
export interface Ilu2Options {
  /** Entries of the scaled factors above this are kept, so it governs the fill. Default 0.03. */
  readonly tau1?: number;
  /** Entries above this still take part in the elimination. Default 7 tau1^2, or tau1 if that is less. */
  readonly tau2?: number;
  /** Consecutive blocks, eliminated in turn: velocity, then pressure. By default rows with a zero diagonal go last. */
  readonly blockSizes?: readonly number[];
}

/** The factors of `ilu2`, and their size. */
export interface Ilu2 extends Inverse {
  /** The entries of L and U, with one diagonal, over those of the matrix that are not zero. */
  readonly fill: number;
  /** How many pivots were nearly zero, and were moved away from it. */
  readonly modifiedPivots: number;
}

const BALANCING_SWEEPS = 5;

/**
 * The two-parameter incomplete factorisation A = L U + L Ru + Rl U - E of a whole system, saddle points included, as in
 * Konshin, Olshanskii and Vassilevski, "An Algebraic Solver for the Oseen Problem with Application to Hemodynamics".
 * Entries between the thresholds form Rl and Ru, which improve L and U and are then discarded. Equal thresholds give
 * ILUT, and zero ones the exact LU. It runs on one thread. A refresh keeps only the ordering.
 */
export function ilu2(matrix: Matrix, options: Ilu2Options = {}): Ilu2 {
  const { tau1 = 0.03, tau2 = Math.min(tau1, 7 * tau1 ** 2), blockSizes } = options;
  checkSquare(matrix);
  if (!(tau2 >= 0 && tau2 <= tau1 && tau1 < 1)) {
    throw new RangeError(`The thresholds must satisfy 0 <= tau2 <= tau1 < 1, but tau1 is ${tau1} and tau2 is ${tau2}.`);
  }
  using arena = new Arena();
  const n = matrix.rows;
  const isScalar = matrix instanceof SparseMatrix && matrix.pattern.rows === n && matrix.block.shared;
  const A = isScalar ? matrix : arena.own(toCsr(matrix));
  const csr = [n, A.pattern.rowStart, A.pattern.columnIndex, A.values] as const;
  const [order, place] = [arena.copy(blockOrder(A, blockSizes)), arena.i32(n)];
  order.forEach((unknown, i) => (place[unknown] = i));
  const [rowScale, columnScale, lDiagonal, uDiagonal, work] = Array.from({ length: 5 }, () => arena.f64(n));
  const firstCapacity = n + (A.values.length >> 1);
  const [L, U] = [0, 1].map(() => arena.own(new GrowingTriangle(n, firstCapacity)));
  const findScale = diagonalScaling(A);

  function factorize(): void {
    // Sweeps from the diagonal scaling give the same factors whatever units the blocks have.
    findScale(columnScale);
    for (let sweep = 0; sweep < BALANCING_SWEEPS; sweep++) loops.balanceSweep(1, ...csr, rowScale, columnScale, work);

    using temporary = new Arena();
    const [Ru, Rl] = [firstCapacity, 0].map((capacity) => temporary.own(new GrowingTriangle(n, capacity)));
    const source = [...csr, order, place, rowScale, columnScale, tau1, tau2] as const;
    const scratch = [work.fill(0), temporary.f64((n >> 6) + 1), temporary.f64((n >> 12) + 1)] as const;
    const progress = temporary.i32(2);
    while (progress[0] < n) {
      for (const triangle of [L, U, Ru]) triangle.makeRoomFor(progress[0]);
      const capacities = Int32Array.from([L, U, Ru, Rl], (triangle) => triangle.capacity);
      const triangles = [...L.arrays, ...U.arrays, ...Ru.arrays, ...Rl.arrays, capacities] as const;
      loops.ilu2Rows(1, ...source, ...triangles, lDiagonal, uDiagonal, ...scratch, progress);
    }
    const fill = (L.entriesBefore(n) + U.entriesBefore(n) + n) / Math.max(1, countNonzeros(A.values));
    Object.assign(inverse, { fill, modifiedPivots: progress[1] });
  }

  const inverse: Ilu2 = {
    rows: n,
    columns: n,
    fill: 0,
    modifiedPivots: 0,
    apply(x, y) {
      checkShapes(inverse, x, y);
      loops.ilu2Solve(1, n, order, rowScale, columnScale, ...L.arrays, ...U.arrays, lDiagonal, uDiagonal, x, work, y);
    },
    refresh() {
      if (A !== matrix) refillCsr(A, matrix);
      factorize();
    },
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
  factorize();
  const owner = arena.move();
  return inverse;
}

function countNonzeros(values: Float64Array): number {
  let count = 0;
  for (let k = values.length - 1; k >= 0; k--) if (values[k] !== 0) count++;
  return count;
}
