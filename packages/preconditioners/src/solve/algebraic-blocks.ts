import type { Arena } from '@oseen/kernels';
import { addMatrices, diagonalMatrix, diagonalOf, sparseProduct, toCsr } from '@oseen/linalg';
import type { Operator, SparseMatrix } from '@oseen/linalg';
import { algebraicMultigrid } from '../multigrid/algebraic.js';
import type { UzawaParts } from '../saddle-point/uzawa.js';
import type { SparseSystem } from './system.js';

/** Multigrid for the unknowns from `start` on. Scaling has moved the constants, which diffusion leaves alone. */
export function scaledMultigrid(system: SparseSystem, matrix: SparseMatrix, start = 0): Operator & Disposable {
  const nearNullSpace = system.columnScale.subarray(start, start + matrix.rows).map((scale) => 1 / scale);
  return algebraicMultigrid(matrix, { nearNullSpace, smoother: system.symmetric ? 'gauss-seidel' : 'ilu0' });
}

/**
 * The parts of a block preconditioner for [A G; B -C], from its entries alone: multigrid for A, and for the Schur
 * complement
 *
 *     S^-1 = diag(L)^-1 + theta L^-1,   L = C + B diag(A)^-1 G.
 *
 * For a flow, the first term acts as the pressure's mass matrix over the viscosity does, jumps included. The second
 * is for inertia, whose share theta of A's diagonal shows in the row sums (after Cahouet and Chabard, 1988).
 */
export function algebraicBlocks(arena: Arena, system: SparseSystem, firstSize: number): UzawaParts {
  const { matrix, columnScale } = system;
  const starts = [0, firstSize, matrix.rows];
  const block = (row: number, column: number, sign = 1): SparseMatrix => {
    const [top, left] = [starts[row], starts[column]];
    const [rows, columns] = [starts[row + 1] - top, starts[column + 1] - left];
    const forEachEntry: SparseMatrix['forEachEntry'] = (visit) =>
      matrix.forEachEntry((i, j, value) => {
        if (i >= top && i < top + rows && j >= left && j < left + columns) visit(i - top, j - left, sign * value);
      });
    return arena.own(toCsr({ rows, columns, forEachEntry }));
  };
  const [A, coupling, constraint, corner] = [block(0, 0), block(0, 1), block(1, 0), block(1, 1)];
  const reciprocal = (value: number): number => (value === 0 ? 1 : 1 / value);
  const inverseDiagonal = diagonalOf(A).map(reciprocal);
  const L = arena.own(addMatrices([arena.own(sparseProduct(constraint, coupling, inverseDiagonal)), block(1, 1, -1)]));

  const sums = new Float64Array(firstSize);
  A.apply(columnScale.slice(0, firstSize).map(reciprocal), sums);
  const shares = sums.map((sum, i) => sum * columnScale[i] * inverseDiagonal[i]).sort();
  // Rows beside a wall have lost entries, so a low quantile stands for those that have not.
  const theta = Math.min(1, Math.max(0, shares[firstSize >> 2]));
  const viscous = diagonalMatrix(arena.copy(diagonalOf(L).map(reciprocal)));
  const inertial = theta > Math.sqrt(Number.EPSILON) && arena.own(scaledMultigrid(system, L, firstSize));
  const schur: Operator = {
    ...viscous,
    apply(x, y) {
      if (!inertial) return viscous.apply(x, y);
      inertial.apply(x, y);
      for (let i = 0; i < y.length; i++) y[i] *= theta;
      viscous.accumulate(1, x, y);
    },
  };
  return { first: arena.own(scaledMultigrid(system, A)), coupling, constraint, corner, schur };
}
