import { Arena } from '@oseen/kernels';
import { axpy, copy, lu, norm } from '@oseen/linalg';
import { factoring } from '../preconditioning/factoring.js';
import type { Equations } from './equations.js';
import { removeAlong } from './completing.js';

const MAX_SWEEPS = 1000;

/**
 * Solves updated equations with their projection lagged: each sweep solves with one factorisation of the assembled
 * matrix, and then projects again. x holds the boundary values and a guess. Gives the number of sweeps until x changes
 * by less than `tolerance`. A `Solver` with the direct preconditioner is these sweeps, accelerated by GMRES.
 */
export function solveBySweeps(equations: Equations, x: Float64Array, tolerance = 1e-8): number {
  const { unknowns } = equations;
  using arena = new Arena();
  const inverse = arena.own(factoring('direct', 0, equations, lu).build());
  const [residual, change] = [arena.f64(x.length), arena.f64(x.length)];
  const [b, correction] = [arena.f64(unknowns.size), arena.f64(unknowns.size)];
  for (let sweeps = 1; sweeps <= MAX_SWEEPS; sweeps++) {
    copy(x, change);
    equations.residual(x, residual);
    unknowns.restrict(residual, b);
    removeAlong(unknowns.blocked, b);
    inverse.apply(b, correction);
    removeAlong(unknowns.blocked, correction);
    unknowns.correct(correction, x);
    equations.fixGauge(x);
    axpy(-1, x, change);
    if (norm(change) <= tolerance * norm(x)) return sweeps;
  }
  throw new RangeError(`The projection has not settled after ${MAX_SWEEPS} sweeps. Solve by GMRES instead.`);
}
