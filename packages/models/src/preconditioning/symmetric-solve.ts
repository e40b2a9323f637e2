import { Arena } from '@oseen/kernels';
import { dot, gmres, minres, norm } from '@oseen/linalg';
import type { IterativeMethod, Operator, SparseVector } from '@oseen/linalg';
import { multiplyEntries } from '@oseen/linalg/internal';
import type { Equations } from '../solving/equations.js';
import { removeAlong } from '../solving/completing.js';

/** The share by which x . A y and y . A x may differ in a matrix that counts as symmetric. */
const ASYMMETRY = 1e-12;

/** Among the directions that are not blocked. */
function isSymmetric(A: Operator, blocked: readonly SparseVector[]): boolean {
  using arena = new Arena();
  const [x, y, Ax, Ay] = [0, 1, 2, 3].map(() => arena.uninitialized(A.rows));
  for (let i = 0; i < A.rows; i++) [x[i], y[i]] = [Math.sin(i * i), Math.cos(i)];
  for (const vector of [x, y]) removeAlong(blocked, vector);
  A.apply(x, Ax);
  A.apply(y, Ay);
  return Math.abs(dot(y, Ax) - dot(x, Ay)) <= ASYMMETRY * norm(Ax);
}

/** An inverse that neither sees nor moves the blocked directions, and is as symmetric as the given one. */
export function unblocked(inverse: Operator, blocked: readonly SparseVector[]): Operator {
  if (blocked.length === 0) return inverse;
  return {
    rows: inverse.rows,
    columns: inverse.columns,
    apply(x, y) {
      using arena = new Arena();
      const load = arena.copy(x);
      removeAlong(blocked, load);
      inverse.apply(load, y);
      removeAlong(blocked, y);
    },
  };
}

/**
 * MINRES for the weighted system W A e = W r of a `Solver`, by way of W A W. An outlet's condition under a varying
 * viscosity, or a stabilisation, may leave A unsymmetric. GMRES then stands in, with the solver's own
 * preconditioner and the same deflation.
 */
export function weightedMinres(
  { matrix, unknowns }: Pick<Equations, 'matrix' | 'unknowns'>,
  inverse: Operator,
  weights: Float64Array,
  modes: Record<'nullSpace' | 'deflation', readonly Float64Array[]>,
): IterativeMethod {
  return (weighted, b, e, options) => {
    if (!isSymmetric(matrix, unknowns.blocked))
      return gmres(weighted, b, e, { ...options, flexible: true, deflation: modes.deflation });
    using arena = new Arena();
    const [inverseWeights, work, y] = [arena.copy(weights.map((w) => 1 / w)), arena.f64(b.length), arena.f64(b.length)];
    const A: Operator = {
      ...weighted,
      apply(from, to) {
        multiplyEntries(weights, from, work);
        weighted.apply(work, to);
      },
    };
    const preconditioner: Operator = {
      ...weighted,
      apply(from, to) {
        multiplyEntries(inverseWeights, from, work);
        inverse.apply(work, to);
        multiplyEntries(inverseWeights, to, to);
      },
    };
    const scaled = (vector: Float64Array): Float64Array => vector.map((value, i) => value / weights[i]);
    const [nullSpace, deflation] = [modes.nullSpace.map(scaled), modes.deflation.map(scaled)];
    multiplyEntries(inverseWeights, e, y);
    const report = minres(A, b, y, { ...options, preconditioner, nullSpace, deflation });
    multiplyEntries(weights, y, e);
    return report;
  };
}
