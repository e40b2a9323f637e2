import { advect, atNodes, cellDiameter, div, dot, expression, grad, inner, laplacian } from '@oseen/fem';
import { max, min, pow, sqrt, term, type Expression, type Field, type Operand, type Term } from '@oseen/fem';
import { inverseEstimate } from './inverse-estimate.js';

/**
 * The paper has three formulas for tau, which tend to h^2 / (24 mu), h^2 / (12 mu) and h^2 / (6 mu) on linear elements
 * in slow flow: the one that gives its tables, its equation (3.16), and that of its Remark 5 for flow without reaction.
 */
export const USFEM_VARIANTS = ['tables', 'printed', 'no-reaction'] as const;

/** What the parameters of `usfem` depend on. */
export interface UsfemScales {
  readonly wind: Field;
  readonly density: Operand;
  /** Dynamic, and constant. */
  readonly viscosity: Operand;
  /** sigma, the factor on u in the momentum equation: Darcy's drag, and that of an implicit time step. */
  readonly reaction: Operand;
  /** false for Stokes flow. */
  readonly convection?: boolean;
  /** `tables` by default. */
  readonly variant?: (typeof USFEM_VARIANTS)[number];
}

/** What `usfem` takes. */
export interface UsfemOptions extends UsfemScales {
  readonly u: Expression;
  readonly v: Expression;
  readonly q: Expression;
}

/**
 * With U the largest speed at the cell's nodes, m = min(1/3, 2 C) from the inverse estimate, and Re = rho U h m / (4 mu):
 * tau = h^2 / (max(sigma h^2, c mu / m) + (c mu / m) max(1, Re)) and delta = rho U h min(1, Re).
 */
export function usfemParameters(scales: UsfemScales): { tau: Expression; delta: Expression } {
  const { wind, density, viscosity, reaction, variant = 'tables' } = scales;
  const { mesh, element } = wind.space;
  const h = cellDiameter(mesh);
  const m = element.degree === 1 ? 1 / 3 : min(1 / 3, atNodes(inverseEstimate(mesh, element.degree))[0].times(2));
  const U = scales.convection === false ? 0 : sqrt(max(0, ...atNodes(wind).map((w) => inner(w, w))));
  const convective = h.times(U).times(density);
  const Re = convective.times(m).over(viscosity).over(4);
  const viscous = expression(viscosity)
    .times(variant === 'tables' ? 4 : 2)
    .over(m);
  const reactive = variant === 'no-reaction' ? 0 : max(pow(h, 2).times(reaction), viscous);
  return { tau: pow(h, 2).over(viscous.times(max(1, Re)).plus(reactive)), delta: convective.times(min(1, Re)) };
}

/**
 * The unusual stabilised method, which subtracts tau (residual, adjoint operator on the test functions), for any pair of
 * continuous elements and the continuity equation -(div u, q) = 0. `residual` is the strong form of the momentum
 * equation. Araya, Poza and Valentin, "On a hierarchical estimator driven by a stabilized method for the reactive
 * incompressible Navier-Stokes equations".
 */
export function usfem(residual: Expression, flow: UsfemOptions): Term[] {
  const { u, v, q, wind, density, viscosity, reaction } = flow;
  const { tau, delta } = usfemParameters(flow);
  const stokes = v.times(reaction).minus(laplacian(v).times(viscosity)).plus(grad(q));
  if (flow.convection === false) return [term('USFEM', dot(residual, stokes.times(tau).negated()))];
  const adjoint = stokes.minus(advect(wind, v).times(density));
  return [
    term('USFEM', dot(residual, adjoint.times(tau).negated())),
    term('grad-div', div(u).times(div(v).times(delta))),
  ];
}
