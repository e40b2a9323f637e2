import { referenceCells } from '@oseen/geometry';
import { denseLu } from '@oseen/linalg';
import { evaluate, monomial, monomialsUpTo } from '../elements/polynomial.js';
import { cellRule } from '../quadrature/cell-rules.js';
import { sumOver } from './algebra.js';
import { barycentric, jacobianDeterminant } from './cell-geometry.js';
import { atReference } from './elsewhere.js';
import { expression, FormError, type Expression } from './expression.js';
import { quadratureDegree } from './term.js';

function meshOf({ mesh }: Expression): NonNullable<Expression['mesh']> {
  if (!mesh) throw new FormError('A projection needs an expression that involves a field, a space or position(mesh).');
  return mesh;
}

/** The mean over each cell. It is linear, so trial and test functions have one too. */
export function cellMean(f: Expression): Expression {
  const mesh = meshOf(f);
  const affine = referenceCells[mesh.shape].isSimplex && !mesh.curved;
  const { points, weights } = cellRule(mesh.shape, quadratureDegree(f, {}) + (affine ? 0 : mesh.dimension));
  const shares = points.map((point, q) =>
    affine ? expression(weights[q]) : atReference(jacobianDeterminant(mesh), point).times(weights[q]),
  );
  const volume = sumOver(shares);
  return sumOver(points.map((point, q) => atReference(f, point).times(shares[q].over(volume))));
}

/** The L2 projection on polynomials of a degree in each cell. Beyond degree 0, the cells must be straight simplices. */
export function cellProjection(f: Expression, degree: number): Expression {
  if (degree === 0) return cellMean(f);
  const mesh = meshOf(f);
  if (mesh.curved) throw new FormError('A projection of degree 1 or more needs straight cells.');
  const coordinates = barycentric(mesh).slice(1);
  const basis = monomialsUpTo(mesh.dimension, degree);
  const { points, weights } = cellRule(mesh.shape, degree + Math.max(degree, quadratureDegree(f, {})));
  const values = points.map((point) => basis.map((axes) => evaluate(monomial(mesh.dimension, axes), point)));
  const mass = denseLu(
    basis.length,
    basis.flatMap((_, i) =>
      basis.map((_, j) => weights.reduce((sum, w, q) => sum + w * values[q][i] * values[q][j], 0)),
    ),
  );
  const monomials = basis.map((axes) =>
    axes.reduce((product, axis) => product.times(coordinates[axis]), expression(1)),
  );
  return sumOver(
    points.map((point, q) => {
      const dual = mass.solve(values[q]);
      return atReference(f, point).times(sumOver(monomials.map((m, i) => m.times(weights[q] * dual[i]))));
    }),
  );
}
