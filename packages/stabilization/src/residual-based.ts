import {
  advect,
  atNodes,
  barycentricGradients,
  div,
  dot,
  expression,
  grad,
  inner,
  outer,
  pow,
  sqrt,
  sumOver,
  term,
  trace,
} from '@oseen/fem';
import type { Expression, Field, Operand, Term } from '@oseen/fem';

/** What `residualBased` takes. */
export interface ResidualBasedOptions {
  readonly u: Expression;
  readonly v: Expression;
  readonly q: Expression;
  readonly wind: Field;
  readonly density: Operand;
  /** Dynamic viscosity. */
  readonly viscosity: Operand;
  /** 1 / dt, or 0 in steady flow. */
  readonly inverseStep: Operand;
  /** Darcy's drag: a force per volume and velocity. */
  readonly darcy?: Operand;
  /** false for Stokes flow, which has no streamlines to follow. */
  readonly convection?: boolean;
}

/** The constant of the inverse estimate for linear elements. */
const INVERSE_ESTIMATE = 36;

/**
 * tauM = (4 / dt^2 + (darcy / rho)^2 + w . G w + 36 nu^2 G : G)^(-1/2) and tauC = 1 / (tauM tr G), with the cell's mean wind: Bazilevs et
 * al., Comput. Methods Appl. Mech. Engrg. 197 (2007) 173-201. The metric G is the mean over all numberings of the
 * vertices, so that results do not depend on the one in the mesh file.
 */
export function residualBasedParameters(flow: Omit<ResidualBasedOptions, 'u' | 'v' | 'q'>): {
  tauM: Expression;
  tauC: Expression;
} {
  const { wind, density, viscosity, inverseStep, darcy = 0 } = flow;
  const { mesh, nodesPerCell } = wind.space;
  const gradients = barycentricGradients(mesh);
  const G = sumOver(gradients.map((g) => outer(g, g))).times(mesh.dimension / gradients.length);
  const w = sumOver(atNodes(wind)).times(flow.convection === false ? 0 : 1 / nodesPerCell);
  const nu = expression(viscosity).over(density);
  const reaction = pow(inverseStep, 2)
    .times(4)
    .plus(pow(expression(darcy).over(density), 2));
  const rate = sqrt(sumOver([reaction, dot(w, dot(G, w)), inner(G, G).times(pow(nu, 2).times(INVERSE_ESTIMATE))]));
  return { tauM: expression(1).over(rate), tauC: rate.over(trace(G)) };
}

/**
 * SUPG, PSPG and grad-div, which make equal-order elements stable, for the continuity equation -(div u, q) = 0.
 * `residual` is the strong form of the momentum equation, as a force per volume.
 */
export function residualBased(residual: Expression, flow: ResidualBasedOptions): Term[] {
  const { u, v, q, wind, density } = flow;
  const { tauM, tauC } = residualBasedParameters(flow);
  const options = { degree: 2 * wind.space.element.degree };
  return [
    ...(flow.convection === false ? [] : [term('SUPG', dot(residual, advect(wind.times(tauM), v)), options)]),
    term('PSPG', dot(residual, grad(q).times(tauM.over(density).negated())), options),
    term('grad-div', div(u).times(div(v).times(tauC.times(density))), options),
  ];
}
