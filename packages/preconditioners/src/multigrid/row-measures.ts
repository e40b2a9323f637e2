import type { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import type { SparseMatrix } from '@oseen/linalg';

export interface RowMeasures {
  readonly diagonal: Float64Array;
  /** 1 for a row that needs no coarse grid, such as that of a prescribed value. */
  readonly settled: Int32Array;
}

/** Node by node, for a scalar or shared matrix. The arrays belong to the given arena. */
export function measureRows(arena: Arena, { pattern, values }: SparseMatrix): RowMeasures {
  const { rows, rowStart, columnIndex } = pattern;
  const [diagonal, settled] = [arena.uninitialized(rows), arena.i32(rows)];
  loops.rowMeasures(tasksFor(values.length), rows, rowStart, columnIndex, values, diagonal, settled);
  return { diagonal, settled };
}
