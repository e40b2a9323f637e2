import { Arena } from '@oseen/kernels';
import { axpy, gmres, innerSolve, minres, type Matrix, type Operator } from '@oseen/linalg';
import { checkShapes } from '@oseen/linalg/internal';
import type { SaddlePointParts } from './block-triangular.js';

/** The parts of a saddle point, with its second row. */
export interface UzawaParts extends SaddlePointParts {
  /** B */
  readonly constraint: Matrix;
  /** -C, if it is not zero. */
  readonly corner?: Matrix;
}

/** The options of `inexactUzawa`. */
export interface UzawaOptions {
  /** The share of its residual that the iteration on the pressure may leave. Default 0.2. */
  readonly tolerance?: number;
  /** Whether G is B^T, and the stand-ins are symmetric and definite. MINRES then finds the pressure, and else FGMRES. */
  readonly symmetric?: boolean;
}

const MAX_INNER_ITERATIONS = 40;

/** B Q G + C, which is the Schur complement if Q, the first part, is exactly A^-1. It borrows the parts. */
export function schurComplement({ first, coupling, constraint, corner }: Omit<UzawaParts, 'schur'>): Operator {
  return {
    rows: constraint.rows,
    columns: coupling.columns,
    apply(p, y) {
      using arena = new Arena();
      const [force, u] = [arena.uninitialized(first.rows), arena.uninitialized(first.rows)];
      coupling.apply(p, force);
      first.apply(force, u);
      constraint.apply(u, y);
      corner?.accumulate(-1, p, y);
    },
  };
}

/**
 * One step of the inexact Uzawa method for [A G; B -C] (Bank, Welfert and Yserentant, Numer. Math. 56, 1990), with the
 * first part Q in the place of A^-1:
 *
 *     w = Q f,   (B Q G + C) p = B w - g roughly,   u = w - Q G p.
 *
 * `richardson` repeats it, which needs a Q that contracts, such as multigrid. Flexible GMRES takes any Q. It borrows
 * the parts.
 */
export function inexactUzawa(parts: UzawaParts, { tolerance = 0.2, symmetric = false }: UzawaOptions = {}): Operator {
  const { first, coupling, constraint, schur } = parts;
  const inner = { preconditioner: schur, tolerance, maxIterations: MAX_INNER_ITERATIONS };
  const pressureSolve = symmetric
    ? innerSolve(minres, schurComplement(parts), { ...inner, norm: 'preconditioner' })
    : innerSolve(gmres, schurComplement(parts), { ...inner, flexible: true, trustRecurrence: true });
  const n = first.rows;
  const operator: Operator = {
    rows: n + schur.rows,
    columns: n + schur.rows,
    apply(x, y) {
      checkShapes(operator, x, y);
      using arena = new Arena();
      const [f, defect] = [arena.copy(x.subarray(0, n)), arena.uninitialized(schur.rows)];
      const [u, p] = [y.subarray(0, n), y.subarray(n)];
      first.apply(f, u);
      constraint.apply(u, defect);
      axpy(-1, x.subarray(n), defect);
      pressureSolve.apply(defect, p);
      coupling.accumulate(-1, p, f);
      first.apply(f, u);
    },
  };
  return operator;
}
