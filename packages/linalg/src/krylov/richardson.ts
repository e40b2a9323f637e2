import type { Operator } from '../operator.js';
import { axpy } from '../vector.js';
import { iterate, type SolveOptions } from './iteration.js';
import { combine } from './multi-vector.js';
import type { SolveReport } from './report.js';

/** A residual that has grown by this factor will not come back. */
const DIVERGED = 1e8;

/**
 * x += M (b - A x), which makes a solver of one multigrid cycle or one Uzawa step, and refines a direct solve. The
 * preconditioner M need not be linear, but must contract the error by itself. x is the start and the result.
 */
export function richardson(A: Operator, b: Float64Array, x: Float64Array, options: SolveOptions = {}): SolveReport {
  return iterate(A, b, x, options, ({ r, rNorm, e, communicator, vector, multiply, precondition, finished }) => {
    const [z, Az] = [vector(), vector()];
    e.fill(0);
    for (;;) {
      precondition(r, z);
      multiply(z, Az);
      const residual = combine([-1], [Az], 1, r, communicator);
      if (!(residual <= DIVERGED * rNorm)) {
        e.fill(0);
        return { failure: Number.isFinite(residual) ? 'breakdown' : 'not finite' };
      }
      axpy(1, z, e);
      if (finished(residual)) return {};
    }
  });
}
