import { Arena } from '@oseen/kernels';
import type { Operator } from '../operator.js';
import { deflated, type DeflatedOptions } from './deflation.js';
import { HessenbergLeastSquares } from './hessenberg.js';
import { failureAt, iterate, type Cycle, type Outcome } from './iteration.js';
import { combine } from './multi-vector.js';
import { OrthonormalBasis } from './orthonormal-basis.js';
import type { SolveReport } from './report.js';

/** The options of `gmres`. */
export interface GmresOptions extends DeflatedOptions {
  /** The most iterations between restarts. Memory is taken only for those that happen. Default 100. */
  readonly restart?: number;
  /**
   * FGMRES (Saad, SIAM J. Sci. Comput. 14, 1993), at twice the memory. Use it whenever the preconditioner is not
   * exactly linear: an inner iteration, or one in single precision.
   */
  readonly flexible?: boolean;
  /**
   * With `flexible`, saves the product that confirms convergence, unless the solve shows cancellation or gains more
   * than nine digits. It is the caller's word that the matrix is far from singular, which the method cannot see.
   */
  readonly trustRecurrence?: boolean;
  /** Writes z = M v and w = A z together, where that is cheaper. Not with a `nullSpace` or `deflation`. */
  readonly preconditionedProduct?: (v: Float64Array, z: Float64Array, w: Float64Array) => void;
  /** On the left, the system solved is M A x = M b, so the tolerance and the report are of M r. Default 'right'. */
  readonly side?: 'left' | 'right';
}

/** The recurrence is trusted down to this share of the terms that cancel in it. */
const TRUSTED = 1e-9;

/**
 * Restarted GMRES (Saad and Schultz, SIAM J. Sci. Stat. Comput. 7, 1986) with the preconditioner on the right, for any
 * square matrix. x is the start and the result.
 */
export function gmres(A: Operator, b: Float64Array, x: Float64Array, options: GmresOptions = {}): SolveReport {
  const { restart = 100, flexible = false, trustRecurrence = false, preconditionedProduct } = options;
  if (!(restart >= 1)) throw new RangeError(`restart must be at least 1, not ${restart}.`);
  if (options.side === 'left' && options.preconditioner) return fromTheLeft(A, options.preconditioner, b, x, options);

  const minimise = ({ r, e, communicator, vector, multiply, precondition, ...progress }: Cycle): Outcome => {
    // Arnoldi's relation A Z = V H, where z_k = M v_k.
    const V = new OrthonormalBasis(communicator);
    const Z: Float64Array[] = [];
    const H = new HessenbergLeastSquares(V.append(r)[0]);
    let outcome: Outcome = {};
    for (let k = 0; k < restart && k < V.vectors.length; k++) {
      const [z, w] = [flexible ? vector() : e, vector()];
      if (preconditionedProduct) preconditionedProduct(V.vectors[k], z, w);
      else {
        precondition(V.vectors[k], z);
        multiply(z, w);
      }
      const column = V.append(w);
      if (!H.append(column)) {
        outcome = failureAt(column[0], 'breakdown');
        break;
      }
      Z.push(z);
      if (progress.finished(H.residual)) break;
    }

    const y = H.solve();
    if (flexible || y.length === 0) {
      combine(y, Z, 0, e);
      const trusted = trustRecurrence && progress.reached(TRUSTED * H.magnitude(y));
      return trusted ? { ...outcome, trustedResidual: H.residual } : outcome;
    }
    const combination = vector();
    combine(y, V.vectors.slice(0, y.length), 0, combination);
    precondition(combination, e);
    return outcome;
  };
  return iterate(A, b, x, options, deflated(options, minimise));
}

function fromTheLeft(A: Operator, M: Operator, b: Float64Array, x: Float64Array, options: GmresOptions): SolveReport {
  using arena = new Arena();
  const [Mb, product] = [arena.f64(M.rows), arena.f64(A.rows)];
  M.apply(b, Mb);
  const apply: Operator['apply'] = (v, y) => {
    A.apply(v, product);
    M.apply(product, y);
  };
  return gmres({ rows: M.rows, columns: A.columns, apply }, Mb, x, { ...options, preconditioner: undefined });
}
