import type { Operator } from '../operator.js';
import { axpby, axpy, dot } from '../vector.js';
import { failureAt, iterate, type SolveOptions } from './iteration.js';
import { combine } from './multi-vector.js';
import type { SolveReport } from './report.js';

/**
 * Conjugate gradients (Hestenes and Stiefel, J. Res. NBS 49, 1952), for a matrix and a preconditioner that are both
 * symmetric and positive definite. x is the start and the result.
 */
export function cg(A: Operator, b: Float64Array, x: Float64Array, options: SolveOptions = {}): SolveReport {
  return iterate(A, b, x, options, ({ r, e, communicator, vector, multiply, precondition, finished }) => {
    const [z, p, Ap] = [vector(), vector(), vector()];
    e.fill(0);
    for (let previous = Infinity; ;) {
      precondition(r, z);
      const rho = dot(r, z, communicator);
      if (!(rho > 0 && rho < Infinity)) return failureAt(rho, 'indefinite');
      axpby(1, z, rho / previous, p);
      previous = rho;

      multiply(p, Ap);
      const curvature = dot(p, Ap, communicator);
      if (!(curvature > 0 && curvature < Infinity)) return failureAt(curvature, 'indefinite');
      const alpha = rho / curvature;
      axpy(alpha, p, e);
      if (finished(combine([-alpha], [Ap], 1, r, communicator))) return {};
    }
  });
}
