import { cellRule, functionSpace, grad, inner, lagrange, mass, term } from '@oseen/fem';
import type { Expression, FunctionSpace, Term } from '@oseen/fem';
import { referenceCells, type Mesh } from '@oseen/geometry';
import { cholesky, type Inverse, type SparseMatrix } from '@oseen/linalg';

/** Test functions w, in which the momentum residual r is measured by r^T K^-1 r, for their Gram matrix K. */
export interface DualNorm {
  readonly space: FunctionSpace;
  /** The w that a function of the space stands for. */
  shape(z: Expression): Expression;
  gram(z: Expression, y: Expression): Term;
  /** K^-1, or a symmetric definite stand-in. */
  invert(gram: SparseMatrix): Inverse;
  /** Of the quadrature for r(w), if that of the integrand will not do. */
  readonly degree?: number;
}

/** How `spdStokes` measures the momentum residual. */
export interface AuxiliaryOptions {
  /** `full` adds (z, y) to (grad z, grad y), and so depends on the unit of length. Default `gradient`. */
  readonly innerProduct?: 'gradient' | 'full';
  /** Integrates it by the vertex rule. */
  readonly lumped?: boolean;
  /**
   * Any fixed, symmetric and definite operator that is spectrally equivalent to K^-1, such as `algebraicMultigrid`. It
   * is part of the discretization, and changes the solution. Default `cholesky`.
   */
  readonly auxiliaryInverse?: (gram: SparseMatrix) => Inverse;
}

/** The discrete H^-1 norm, (2.5): on vectors of degree 1, whatever the degree of the velocity. */
export function linearDualNorm(mesh: Mesh, options: AuxiliaryOptions): DualNorm {
  const { innerProduct = 'gradient', lumped = false, auxiliaryInverse = cholesky } = options;
  const { vertices } = referenceCells[mesh.shape];
  const vertexRule = {
    points: vertices,
    weights: vertices.map(() => cellRule(mesh.shape, 0).weights[0] / vertices.length),
  };
  return {
    space: functionSpace(mesh, lagrange(1), mesh.dimension),
    shape: (z) => z,
    gram: (z, y) =>
      term('auxiliary product', inner(grad(z), grad(y)).plus(innerProduct === 'full' ? mass(z, y) : 0), {
        rule: lumped ? () => vertexRule : undefined,
      }),
    invert: auxiliaryInverse,
  };
}
