import { Arena } from '@oseen/kernels';
import { axpy, diagonalMatrix, lowRank, sparseProduct, sumOf, toCsr } from '@oseen/linalg';
import type { Entries, SparseMatrix } from '@oseen/linalg';
import type { Equations } from './equations.js';
import { removeAlong } from './completing.js';

/** A regular system A x = b that stands alone, for other solvers. */
export interface SystemSnapshot extends Disposable {
  readonly matrix: SparseMatrix;
  readonly rightHandSide: Float64Array;
  /** The values that it was taken at, among the unknowns. */
  readonly solution: Float64Array;
  readonly blockSizes: readonly number[];
}

const withoutZeros = (matrix: Entries): SparseMatrix =>
  toCsr({
    rows: matrix.rows,
    columns: matrix.columns,
    forEachEntry: (visit) => matrix.forEachEntry((row, column, value) => value !== 0 && visit(row, column, value)),
  });

/**
 * The equations as they stand, where `values` hold each space's boundary values. Ports are assembled. A direction that
 * is blocked, and a constant that is left open, each get an equation that keeps it as it is in `values`.
 */
export function snapshotOf(equations: Equations, values: readonly Float64Array[]): SystemSnapshot {
  const { unknowns, system, gauge } = equations;
  const { size, blocked } = unknowns;
  using arena = new Arena();
  const [full, residual] = [arena.f64(system.size), arena.f64(system.size)];
  const [solution, defect, rightHandSide, weights] = [0, 1, 2, 3].map(() => new Float64Array(size));
  values.forEach((part, k) => {
    system.slice(full, k).set(part);
    const { nodes, space } = unknowns.free[k];
    const n = space.components;
    nodes.forEach((node, i) => unknowns.slice(solution, k).set(part.subarray(n * node, n * (node + 1)), n * i));
  });
  equations.residual(full, residual);
  unknowns.restrict(residual, defect);
  removeAlong(blocked, defect);
  equations.weigh(weights);

  let free = arena.own(withoutZeros(equations.matrix));
  if (blocked.length > 0) {
    const along = lowRank(
      size,
      blocked.map((left) => ({ left, right: left, weight: -1 })),
    );
    const projector = arena.own(toCsr(sumOf([diagonalMatrix(new Float64Array(size).fill(1)), along])));
    free = arena.own(sparseProduct(projector, arena.own(sparseProduct(free, projector))));
  }
  const pins = gauge ? [{ indices: Int32Array.of(unknowns.offsets[gauge.space]), values: Float64Array.of(1) }] : [];
  const springs = [...pins, ...blocked].map((left, k) => {
    return { left, right: left, weight: (k < pins.length ? -1 : 1) / weights[left.indices[0]] ** 2 };
  });
  const matrix = withoutZeros(sumOf([free, lowRank(size, springs)]));
  matrix.apply(solution, rightHandSide);
  axpy(1, defect, rightHandSide);
  const blockSizes = unknowns.free.map((nodes) => nodes.size);
  return { matrix, rightHandSide, solution, blockSizes, [Symbol.dispose]: () => matrix[Symbol.dispose]() };
}
