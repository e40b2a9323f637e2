import { cellDiameter, dot, facetDiameter, grad, interiorFacets, jump, laplacian, normal, pow, term } from '@oseen/fem';
import type { Expression, Operand, Term } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';

/** What the parameters of `edgeResidual` depend on. */
export interface EdgeResidualScales {
  readonly mesh: Mesh;
  /** Dynamic, and constant. */
  readonly viscosity: Operand;
  /** The factor on the cells' term, 1/12 by default. */
  readonly alpha?: Operand;
  /** The factor on the facets' term, 1/12 by default. */
  readonly beta?: Operand;
}

/** What `edgeResidual` takes. */
export interface EdgeResidualOptions extends EdgeResidualScales {
  readonly u: Expression;
  readonly p: Expression;
  readonly v: Expression;
  readonly q: Expression;
  /** A force per volume. */
  readonly force?: Operand;
  /** `pressure` leaves the viscous stress out of the jumps, as Douglas and Wang do (Math. Comp. 52, 1989). */
  readonly jumps?: 'stress' | 'pressure';
}

/** For both alpha and beta. */
export const DEFAULT_EDGE_RESIDUAL_FACTOR = 1 / 12;

/** tauK = alpha hK^2 / mu on cells, and tauF = beta hF / mu on facets. */
export function edgeResidualParameters(scales: EdgeResidualScales): { tauK: Expression; tauF: Expression } {
  const { mesh, viscosity, alpha = DEFAULT_EDGE_RESIDUAL_FACTOR, beta = DEFAULT_EDGE_RESIDUAL_FACTOR } = scales;
  const fluidity = pow(viscosity, -1);
  return {
    tauK: pow(cellDiameter(mesh), 2).times(fluidity.times(alpha)),
    tauF: facetDiameter(mesh).times(fluidity.times(beta)),
  };
}

/**
 * The residuals of steady Stokes flow on cells and across facets, which make any pair with a continuous velocity stable,
 * for the continuity equation -(div u, q) = 0. The viscous part has opposite signs in the two factors, which is why
 * every positive alpha and beta will do. Araya, Barrenechea and Valentin, IMA J. Numer. Anal. 27 (2007) 172-197.
 */
export function edgeResidual(flow: EdgeResidualOptions): Term[] {
  const { mesh, u, p, v, q, viscosity: mu, force, jumps = 'stress' } = flow;
  const { tauK, tauF } = edgeResidualParameters(flow);
  const n = normal(mesh);
  const viscousJump = (w: Expression): Expression => dot(jump(grad(w)), n).times(jumps === 'stress' ? mu : 0);
  const test = grad(q).plus(laplacian(v).times(mu));
  const onCells = dot(grad(p).minus(laplacian(u).times(mu)), test);
  const onFacets = dot(n.times(jump(p)).minus(viscousJump(u)), n.times(jump(q)).plus(viscousJump(v)));
  return [
    term('cell residual', onCells.times(tauK).negated()),
    term('facet residual', onFacets.times(tauF).negated(), { facets: interiorFacets(mesh) }),
    ...(force === undefined ? [] : [term('cell residual of the force', dot(force, test).times(tauK))]),
  ];
}
