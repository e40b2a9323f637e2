import type { Operator } from '../operator.js';
import type { IterativeMethod, SolveOptions } from './iteration.js';

/**
 * An iterative solve from zero as an operator, so that it nests in a preconditioner. It gives whatever the method has
 * reached, and is not exactly linear: the method around it should be flexible.
 *
 * @example
 * const inverseMass = innerSolve(cg, mass, { tolerance: 1e-3 });
 */
export function innerSolve<Options extends SolveOptions>(
  method: IterativeMethod<Options>,
  A: Operator,
  options: Options,
): Operator {
  return {
    rows: A.columns,
    columns: A.rows,
    apply(b, x) {
      if (method(A, b, x.fill(0), options).status === 'not finite') x.fill(NaN);
    },
  };
}
