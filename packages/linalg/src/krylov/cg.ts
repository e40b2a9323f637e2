import type { Operator } from '../operator.js';
import { axpby, axpy, dot } from '../vector.js';
import { deflated, type DeflatedOptions } from './deflation.js';
import { failureAt, iterate, type Cycle, type Outcome } from './iteration.js';
import { combine } from './multi-vector.js';
import type { SolveReport } from './report.js';

/**
 * Conjugate gradients (Hestenes and Stiefel, J. Res. NBS 49, 1952), for a matrix and a preconditioner that are both
 * symmetric and positive definite. x is the start and the result.
 */
export function cg(A: Operator, b: Float64Array, x: Float64Array, options: DeflatedOptions = {}): SolveReport {
  return iterate(A, b, x, options, deflated(options, descend));
}

function descend({ r, e, communicator, vector, multiply, precondition, finished }: Cycle): Outcome {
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
}
