import { threadCount, type Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { axpby, axpy, copy, type SparseMatrix } from '@oseen/linalg';
import { ilu0 } from '../incomplete/ilu0.js';
import type { Smoother } from './cycle.js';

export interface MatrixSmoother extends Smoother {
  /** Follows a change of the matrix's values. */
  refresh(): void;
}

/** Sweeps that alternate in direction, and do so in mirror image after the correction. Each thread takes a run of rows. */
function gaussSeidel(arena: Arena, matrix: SparseMatrix, sweeps: number): MatrixSmoother {
  const { pattern, values, block } = matrix;
  const tasks = Math.min(threadCount(), tasksFor(values.length));
  const rows = [pattern.rows, pattern.rowStart, pattern.columnIndex, values, arena.f64(pattern.rows)] as const;
  const old = arena.f64(tasks > 1 ? matrix.rows : 0);
  const sweep = (forward: boolean, b: Float64Array, x: Float64Array): void => {
    if (tasks > 1) copy(x, old);
    loops.gaussSeidelSweep(tasks, ...rows, block.rows, forward ? 1 : -1, b, old, x);
  };
  const refresh = (): void => loops.sweepWeights(tasks, ...rows);
  refresh();
  return {
    before(b, x) {
      axpby(0, b, 0, x);
      for (let k = 0; k < sweeps; k++) sweep(k % 2 === 0, b, x);
    },
    after(b, x) {
      for (let k = sweeps - 1; k >= 0; k--) sweep(k % 2 === 1, b, x);
    },
    refresh,
  };
}

/** x += (L U)^-1 (b - A x) */
function incompleteLu(arena: Arena, matrix: SparseMatrix, sweeps: number): MatrixSmoother {
  const factors = arena.own(ilu0(matrix));
  const [r, correction] = [arena.f64(matrix.rows), arena.f64(matrix.rows)];
  const improve = (times: number, b: Float64Array, x: Float64Array): void => {
    for (let k = 0; k < times; k++) {
      copy(b, r);
      matrix.accumulate(-1, x, r);
      factors.apply(r, correction);
      axpy(1, correction, x);
    }
  };
  return {
    before(b, x) {
      factors.apply(b, x);
      improve(sweeps - 1, b, x);
    },
    after: (b, x) => improve(sweeps, b, x),
    refresh: () => factors.refresh(),
  };
}

/** Each takes its arrays from the given arena. */
export const SMOOTHERS = { 'gauss-seidel': gaussSeidel, ilu0: incompleteLu };
