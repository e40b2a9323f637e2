import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { norm, SparseMatrix, SparsityPattern, type Block } from '@oseen/linalg';
import { fillWithNoise } from '../noise.js';
import { aggregate, type Aggregates } from './aggregation.js';
import { measureRows } from './row-measures.js';

const POWER_STEPS = 8;

/**
 * P = (I - omega D^-1 F) T, after Vanek, Mandel and Brezina (Computing 56, 1996). T cuts the near null vector into
 * aggregates, so on the coarse grid that vector is constant. F is the matrix with only its strong ties, and
 * omega = 4 / (3 rho(D^-1 F)).
 */
export function smoothedProlongation(matrix: SparseMatrix, nearNull: Float64Array, threshold: number): SparseMatrix {
  using filtered = filteredJacobi(matrix, nearNull, threshold);
  return smoothedAggregates(filtered, aggregate(filtered), nearNull, matrix.block);
}

/** That prolongation for given aggregates. It uses up the values of `filtered`, which is D^-1 F. */
export function smoothedAggregates(
  filtered: SparseMatrix,
  { count, aggregateOf }: Aggregates,
  nearNull: Float64Array,
  block?: Block,
): SparseMatrix {
  const omega = 4 / (3 * spectralRadius(filtered));

  // A row of P is no longer than that of F, so its values can overwrite those that have been read.
  const { pattern: fine, values } = filtered;
  const [start, columns] = [new Int32Array(fine.rows + 1), new Int32Array(values.length)];
  for (let i = 0, end = 0; i < fine.rows; start[++i] = end) {
    for (let k = fine.rowStart[i]; k < fine.rowStart[i + 1]; k++) {
      const j = fine.columnIndex[k];
      const term = ((j === i ? 1 : 0) - omega * values[k]) * nearNull[j];
      if (term === 0 || aggregateOf[j] < 0) continue;
      let slot = end;
      while (slot > start[i] && columns[slot - 1] >= aggregateOf[j]) slot--;
      if (slot === end || columns[slot] !== aggregateOf[j]) {
        for (let later = end++; later > slot; later--) {
          columns[later] = columns[later - 1];
          values[later] = values[later - 1];
        }
        columns[slot] = aggregateOf[j];
        values[slot] = 0;
      }
      values[slot] += term;
    }
  }
  using pattern = new SparsityPattern(count, start, columns.subarray(0, start[fine.rows]));
  const prolongation = new SparseMatrix(pattern, block);
  prolongation.values.set(values.subarray(0, pattern.entries));
  return prolongation;
}

/**
 * D^-1 F. Smooth errors vary little along a tie whose -a_ij / sqrt(a_ii a_jj) is large. An entry with the diagonal's
 * sign, as quadratic elements and mass matrices have, is no tie, and neither is one that leads to a settled row.
 */
export function filteredJacobi(matrix: SparseMatrix, nearNull: Float64Array, threshold: number): SparseMatrix {
  using arena = new Arena();
  const { rows, rowStart, columnIndex, entries } = matrix.pattern;
  const { diagonal, settled } = measureRows(arena, matrix);
  const scale = arena.f64(rows);
  for (let i = 0; i < rows; i++) {
    if (!settled[i] && diagonal[i] !== 0) scale[i] = Math.sign(nearNull[i]) / Math.sqrt(Math.abs(diagonal[i]));
  }
  const filtered = new SparseMatrix(matrix.pattern);
  const source = [rows, rowStart, columnIndex, matrix.values, diagonal] as const;
  loops.filterRows(tasksFor(entries), ...source, scale, nearNull, threshold, filtered.values);
  return filtered;
}

/** By the power method. With ones on the diagonal, it is at least 1. */
function spectralRadius(matrix: SparseMatrix): number {
  using arena = new Arena();
  let [x, y] = [fillWithNoise(arena.uninitialized(matrix.rows)), arena.uninitialized(matrix.rows)];
  for (let step = 0; step < POWER_STEPS; step++, [x, y] = [y, x]) matrix.apply(x, y);
  return Math.max(1, norm(x) / norm(y) || 1);
}
