import { assembleMatrix, grad, inner, mass, type ReducedSystem } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { addMatrices, axpy, blockMatrix, dot, SolveError, submatrix } from '@oseen/linalg';
import type { IterativeMethod, Matrix, Operator, SparseMatrix } from '@oseen/linalg';
import { algebraicMultigrid, blockDiagonal, jacobi } from '@oseen/preconditioners';
import type { DualNorm } from './dual-norm.js';

/** The form is equivalent to |u|_1^2 + |p|^2, (4.14), so these two blocks precondition it on any mesh. */
function preconditionerOf({ unknowns }: ReducedSystem, length: number, arena: Arena): Operator {
  const block = (k: number, form: Parameters<typeof assembleMatrix>[2]): SparseMatrix => {
    const { space, nodes } = unknowns.free[k];
    return arena.own(submatrix(arena.own(assembleMatrix(space, space, form, unknowns.assembler)), nodes));
  };
  return blockDiagonal([
    arena.own(algebraicMultigrid(block(0, (u, v) => [inner(grad(u), grad(v))]))),
    arena.own(jacobi(block(1, (p, q) => [mass(p, q).over(length ** 2)]))),
  ]);
}

/**
 * Solves [C + D, G^T; -G, K] (x, w) = (c, -F) through (C + D + G^T K^-1 G) x = c + G^T K^-1 F, whose matrix is dense
 * and is never formed. x is velocity and pressure, the latter times `length`, and w is left at zero. With a border,
 * constant pressures are the null space, and the one with `border . x = 0` is chosen.
 */
export function eliminatingSolver(
  system: ReducedSystem,
  border: Float64Array | undefined,
  { norms, length, krylov }: { norms: readonly DualNorm[]; length: number; krylov: IterativeMethod },
): Operator & Disposable {
  using arena = new Arena();
  const { offsets, size } = system.unknowns;
  const [flow, auxiliary, n] = [[0, 1], norms.map((_, k) => k + 2), offsets[2]];
  const blocks = (rows: number[], columns: number[], sizes?: number[]): Matrix =>
    blockMatrix(
      rows.map((row) => columns.map((column) => system.block(row, column))),
      sizes,
    );
  const stabilized = blocks(flow, flow, [offsets[1], n - offsets[1]]);
  const [upper, lower] = [blocks(flow, auxiliary), blocks(auxiliary, flow)];
  const inverse = blockDiagonal(
    norms.map((norm, k) => arena.own(norm.invert(arena.own(addMatrices(system.partsOf(k + 2, k + 2)))))),
  );
  const [r, w, rightHandSide] = [arena.f64(size - n), arena.f64(size - n), arena.f64(n)];
  const definite: Operator = {
    rows: n,
    columns: n,
    apply(x, y) {
      stabilized.apply(x, y);
      lower.apply(x, r);
      inverse.apply(r, w);
      upper.accumulate(-1, w, y);
    },
  };
  const preconditioner = preconditionerOf(system, length, arena);
  const [constant, volumes] = [arena.f64(n).fill(1, offsets[1]), border?.subarray(0, n)];
  const owned = arena.move();
  return {
    rows: size,
    columns: size,
    apply(b, solution) {
      const x = solution.fill(0).subarray(0, n);
      rightHandSide.set(b.subarray(0, n));
      inverse.apply(b.subarray(n), w);
      upper.accumulate(-1, w, rightHandSide);
      const report = krylov(definite, rightHandSide, x, { preconditioner, nullSpace: volumes && [constant] });
      if (!report.converged) throw new SolveError(report);
      if (volumes) axpy(-dot(volumes, x) / dot(volumes, constant), constant, x);
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
