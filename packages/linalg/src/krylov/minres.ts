import type { Operator } from '../operator.js';
import { axpy, copy, dot } from '../vector.js';
import { deflated, type DeflatedOptions } from './deflation.js';
import { failureAt, iterate, type Cycle, type Outcome } from './iteration.js';
import { combine } from './multi-vector.js';
import type { SolveReport } from './report.js';

/** The options of `minres`. */
export interface MinresOptions extends DeflatedOptions {
  /** What the tolerances and the report measure: by default |r|, or else sqrt(r . M r), which falls at every step. */
  readonly norm?: 'euclidean' | 'preconditioner';
}

/**
 * MINRES (Paige and Saunders, SIAM J. Numer. Anal. 12, 1975), for a symmetric matrix, which may be indefinite, and a
 * symmetric positive definite preconditioner M. It minimises the residual in M's norm. x is the start and the result.
 */
export function minres(A: Operator, b: Float64Array, x: Float64Array, options: MinresOptions = {}): SolveReport {
  const natural = options.norm === 'preconditioner';
  return iterate(
    A,
    b,
    x,
    options,
    deflated(options, (cycle) => minimise(cycle, natural)),
    natural,
  );
}

function minimise({ r, e, communicator, vector, multiply, precondition, finished }: Cycle, natural: boolean): Outcome {
  // The Lanczos vectors are v / beta and z / beta, with z = M v; d are the search directions.
  let [vOld, v, vNew, z, zNew] = [vector().fill(0), vector(), vector(), vector(), vector()];
  let [dOld, d] = [vector().fill(0), vector().fill(0)];
  e.fill(0);
  copy(r, v);
  precondition(v, z);
  const start = dot(v, z, communicator);
  if (!(start > 0 && start < Infinity)) return failureAt(start, 'indefinite');
  let [betaOld, beta] = [Infinity, Math.sqrt(start)];
  let [cOld, sOld, c, s, phi] = [1, 0, 1, 0, beta];

  for (;;) {
    multiply(z, vNew);
    const alpha = dot(z, vNew, communicator) / beta ** 2;
    combine([-alpha / beta, -beta / betaOld], [v, vOld], 1 / beta, vNew);
    precondition(vNew, zNew);
    const square = dot(vNew, zNew, communicator);
    if (!(square >= 0 && square < Infinity)) return failureAt(square, 'indefinite');
    const betaNew = Math.sqrt(square);

    // The last two rotations and a new one turn the column (beta, alpha, betaNew) into (epsilon, delta, gamma, 0).
    const [epsilon, delta] = [sOld * beta, c * cOld * beta + s * alpha];
    const diagonal = c * alpha - s * cOld * beta;
    const gamma = Math.hypot(diagonal, betaNew);
    if (gamma === 0) return { failure: 'breakdown' };
    [cOld, sOld, c, s] = [c, s, diagonal / gamma, betaNew / gamma];

    combine([1 / (beta * gamma), -delta / gamma], [z, d], -epsilon / gamma, dOld);
    axpy(c * phi, dOld, e);
    const residual = natural ? Math.abs(s * phi) : combine([(-c * phi) / gamma], [vNew], s * s, r, communicator);
    if (finished(residual)) return {};
    if (betaNew === 0) return { failure: 'breakdown' };
    phi *= -s;
    [vOld, v, vNew, z, zNew, dOld, d] = [v, vNew, vOld, zNew, z, d, dOld];
    [betaOld, beta] = [beta, betaNew];
  }
}
