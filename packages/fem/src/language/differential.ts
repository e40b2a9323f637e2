import { dot, inner, trace, transpose } from './algebra.js';
import { partial } from './calculus.js';
import { derived, describe, expression, FormError, range, type Expression, type Operand } from './expression.js';

/** The gradient, whose last index is the direction: grad(u)[i][j] = du_i / dx_j. */
export function grad(f: Expression): Expression {
  if (!f.mesh) throw new FormError('grad needs an expression that involves a field, a space or position(mesh).');
  const partials = range(f.mesh.dimension).map(partial);
  const entries = f.entries.flatMap((entry) => partials.map((derivative) => derivative(entry)));
  return derived([...f.shape, partials.length], entries, [f]);
}

/** The divergence of a vector, or of each row of a matrix. */
export const div = (f: Expression): Expression => trace(grad(f));

/** div grad f */
export const laplacian = (f: Expression): Expression => div(grad(f));

/** (grad u + grad u^T) / 2 */
export const symmetricGradient = (u: Expression): Expression =>
  grad(u)
    .plus(transpose(grad(u)))
    .times(0.5);

/** A vector in 3D. In 2D, the curl of a vector is a scalar, and that of a scalar f is (df/dy, -df/dx). */
export function curl(f: Expression): Expression {
  const g = grad(f);
  const rotation = (i: number, j: number): Expression => g.at(j).at(i).minus(g.at(i).at(j));
  switch (g.shape.join()) {
    case '2':
      return expression([g.at(1), g.at(0).negated()]);
    case '2,2':
      return rotation(0, 1);
    case '3,3':
      return expression([rotation(1, 2), rotation(2, 0), rotation(0, 1)]);
    default:
      throw new FormError(`There is no curl of ${describe(f)} in ${g.shape.at(-1)}D.`);
  }
}

/** (wind . grad) f */
export const advect = (wind: Operand, f: Expression): Expression => dot(grad(f), wind);

/** u v, or u . v */
export const mass = (u: Expression, v: Expression): Expression => inner(u, v);
