import { Arena } from '@oseen/kernels';
import { axpy, cg, cholesky, dot, SolveError, type Inverse, type Matrix, type Operator } from '@oseen/linalg';
import { combine, dots } from '@oseen/linalg/internal';
import { jacobi } from '../jacobi.js';

/** The pressure's matrices in two fluids, each of one viscosity. */
export interface TwoFluidMatrices {
  /** M, of (p, q). */
  readonly mass: Matrix;
  /** M_nu, of (p / viscosity, q). */
  readonly weightedMass: Matrix;
  /** b, of (s, q) for the step s that is constant in each fluid and has a zero mean. Its size does not matter. */
  readonly step: Float64Array;
  /** The larger viscosity. Default 1. Like the matrices, it is read again by a refresh. */
  readonly viscosity?: number;
}

/** The preconditioner of `interfaceSchur`, and the matrix that it inverts. */
export interface InterfaceSchur extends Inverse {
  /** G itself. y . G y is the square of the discrete norm in which the two-fluid problem is stable. */
  readonly matrix: Operator;
  /** p = M^-1 b, the step's L2 projection. */
  readonly projectedStep: Float64Array;
}

/**
 * The inverse of the stand-in G for the Schur complement of two fluids (Olshanskii and Reusken, ECCOMAS 2004). It
 * weighs all pressures by 1 / viscosity but the step between the fluids. With a = 1 / (b . p) and z = M_nu^-1 b,
 *
 *     G = a b b^T / viscosity + (I - a b p^T) M_nu (I - a p b^T),
 *     G^-1 = M_nu^-1 - z z^T / (z . b) + viscosity a p p^T.
 */
export function interfaceSchur(fluids: TwoFluidMatrices): InterfaceSchur {
  const { mass, weightedMass } = fluids;
  const { rows, columns } = mass;
  using arena = new Arena();
  const weightedInverse = arena.own(cholesky(weightedMass));
  const [b, p, z] = [arena.f64(rows), arena.f64(rows), arena.f64(rows)];
  const numbers = { a: 0, zb: 0, viscosity: 1 };

  function findVectors(): void {
    b.set(fluids.step);
    using preconditioner = jacobi(mass);
    const report = cg(mass, b, p, { preconditioner, tolerance: 1e-14 });
    if (!(report.residual < 1e-12)) throw new SolveError(report, 'The projection of the step between two fluids');
    weightedInverse.apply(b, z);
    // With one fluid there is no step, and G is M_nu.
    const reciprocal = (value: number): number => (value === 0 ? 0 : 1 / value);
    Object.assign(numbers, { a: reciprocal(dot(b, p)), zb: reciprocal(dot(z, b)), viscosity: fluids.viscosity ?? 1 });
  }

  const matrix: Operator = {
    rows,
    columns,
    apply(x, y) {
      using temporary = new Arena();
      const [rest, share] = [temporary.copy(x), numbers.a * dot(b, x)];
      axpy(-share, p, rest);
      weightedMass.apply(rest, y);
      axpy(share / numbers.viscosity - numbers.a * dot(p, y), b, y);
    },
  };

  findVectors();
  const owner = arena.move();
  return {
    rows,
    columns,
    matrix,
    projectedStep: p,
    apply(x, y) {
      weightedInverse.apply(x, y);
      const [zx, px] = dots([z, p], x);
      combine([-numbers.zb * zx, numbers.viscosity * numbers.a * px], [z, p], 1, y);
    },
    refresh() {
      weightedInverse.refresh();
      findVectors();
    },
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
}
