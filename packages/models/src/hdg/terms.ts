import { barycentricGradients, cellBoundaries, cellDiameter, div, dot, expression, grad, inner } from '@oseen/fem';
import { magnitude, normal, sumOver, term, type Expression, type Operand, type Term } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';

/** The velocity in the cells, its tangential part on the edges, and the pressure. */
export type HdgFunctions = readonly [velocity: Expression, tangential: Expression, pressure: Expression];

/** Each cell's own, counterclockwise. A signed facet element changes sign with it. */
export const tangent = (mesh: Mesh): Expression => expression([normal(mesh).at(1).negated(), normal(mesh).at(0)]);

/**
 * k (k + 1) h_K |dK| / (2 |K|), with which the trace inequality of Warburton and Hesthaven (Comput. Methods Appl. Mech.
 * Engrg. 192, 2003) makes the symmetric form coercive on a triangle of any shape.
 */
export const safePenalty = (mesh: Mesh, k: number): Expression =>
  sumOver(barycentricGradients(mesh).map(magnitude))
    .times(cellDiameter(mesh))
    .times(k * (k + 1));

/** a(u, v) + b(v, p) + b(u, q) of (2.2), where epsilon is -1 for the symmetric form and 1 for the other. */
export function hdgTerms(
  mesh: Mesh,
  [u, U, p]: HdgFunctions,
  [v, V, q]: HdgFunctions,
  { k, viscosity, epsilon, tau }: { k: number; viscosity: Operand; epsilon: Operand; tau: Operand },
): Term[] {
  const [n, t, facets] = [normal(mesh), tangent(mesh), cellBoundaries(mesh)];
  const [slipOfU, slipOfV] = [dot(u, t).minus(U), dot(v, t).minus(V)];
  const shear = (w: Expression): Expression => dot(dot(grad(w), n), t);
  const penalty = slipOfU.times(slipOfV).over(cellDiameter(mesh)).times(tau);
  return [
    term('viscosity', inner(grad(u), grad(v)).times(viscosity)),
    term('consistency', shear(u).times(slipOfV).negated().times(viscosity), { facets }),
    term('symmetry', slipOfU.times(shear(v)).times(epsilon).times(viscosity), { facets }),
    // The k-point Gauss rule sees only the projections on P(k-1), which is the paper's Phi.
    term('penalty', penalty.times(viscosity), { facets, degree: 2 * k - 1 }),
    term('pressure', p.times(div(v)).negated()),
    term('continuity', div(u).times(q).negated()),
  ];
}
