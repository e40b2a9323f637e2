import type { Operator } from '../operator.js';
import { copy, dot } from '../vector.js';
import { failureAt, iterate, type SolveOptions } from './iteration.js';
import { combine, dots } from './multi-vector.js';
import type { SolveReport } from './report.js';

const canDivideBy = (value: number): boolean => value !== 0 && Number.isFinite(value);

/**
 * BiCGStab (van der Vorst, SIAM J. Sci. Stat. Comput. 13, 1992) with the preconditioner on the right, for any square
 * matrix, in fixed memory. An iteration takes two products. After a breakdown it starts anew, as long as that helps.
 * x is the start and the result.
 */
export function bicgstab(A: Operator, b: Float64Array, x: Float64Array, options: SolveOptions = {}): SolveReport {
  return iterate(A, b, x, options, ({ r, rNorm, e, communicator, vector, multiply, precondition, ...progress }) => {
    const [shadow, p, v, z, t] = [vector(), vector(), vector(), vector(), vector()];
    e.fill(0);
    copy(r, shadow);
    copy(r, p);
    for (let rho = rNorm ** 2; ;) {
      precondition(p, z);
      multiply(z, v);
      const sigma = dot(shadow, v, communicator);
      if (!canDivideBy(sigma)) return failureAt(sigma, 'breakdown');
      const alpha = rho / sigma;
      combine([alpha], [z], 1, e);
      const halfway = combine([-alpha], [v], 1, r, communicator);
      if (progress.reached(halfway) && progress.finished(halfway)) return {};

      precondition(r, z);
      multiply(z, t);
      const [tr, tt] = dots([r, t], t, communicator);
      if (!canDivideBy(tt)) return failureAt(tt, 'breakdown');
      const omega = tr / tt;
      combine([omega], [z], 1, e);
      if (progress.finished(combine([-omega], [t], 1, r, communicator))) return {};

      const next = dot(shadow, r, communicator);
      if (!canDivideBy(next * omega)) return failureAt(next, 'breakdown');
      const beta = (next / rho) * (alpha / omega);
      combine([1, -beta * omega], [r, v], beta, p);
      rho = next;
    }
  });
}
