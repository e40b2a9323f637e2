import {
  advect,
  div,
  dot,
  grad,
  inner,
  laplacian,
  mass,
  max,
  normal,
  sqrt,
  symmetricGradient,
  term,
  transpose,
} from '@oseen/fem';
import type { Expression, Operand, Term } from '@oseen/fem';
import { referenceCells } from '@oseen/geometry';
import type { FlowVariables } from './variables.js';

/** Dynamic viscosity as a function of the shear rate sqrt(2 D : D), which is never quite zero. */
export type Rheology = (shearRate: Expression) => Expression;

/** What the momentum equation holds besides inertia, pressure and Newtonian viscosity. */
export interface Physics {
  /** false leaves out (w . grad) u, for Stokes flow. */
  readonly convection?: boolean;
  readonly rheology?: Rheology;
  /** Tells preconditioners that the rheology's viscosity spans orders of magnitude. */
  readonly highContrast?: boolean;
  /** A force per volume. */
  readonly force?: Operand;
}

/** The factor on u in the momentum equation: that of the time step, and Darcy's drag. */
export const reactionOf = ({ density, alpha, darcy }: FlowVariables): Expression => density.times(alpha).plus(darcy);

/** The dynamic viscosity of a fluid that moves with `velocity`. */
export function viscosityAt({ viscosity }: FlowVariables, { rheology }: Physics, velocity: Expression): Expression {
  const D = symmetricGradient(velocity);
  return rheology ? rheology(sqrt(max(inner(D, D).times(2), 1e-30))) : viscosity;
}

/** The terms that no fluid, step or boundary value changes but for their weights, and the two that carry the past. */
export function galerkinTerms(variables: FlowVariables, physics: Physics = {}): Term[] {
  const { u, p, v, q, wind, history, density, viscosity } = variables;
  return [
    term('mass', mass(u, v).times(reactionOf(variables))),
    term('history', mass(history, v).times(density.negated())),
    ...(physics.convection === false ? [] : [term('convection', dot(advect(wind, u), v).times(density))]),
    ...(physics.rheology ? [] : [term('viscosity', inner(grad(u), grad(v)).times(viscosity))]),
    term('pressure', p.times(div(v)).negated()),
    term('continuity', div(u).times(q).negated()),
  ];
}

/**
 * The stress mu (grad u + grad u^T) of a fluid with a rheology. Its transposed part is taken out again on the open
 * facets, so that the condition there stays mu du/dn - p n, which developed flow satisfies.
 */
export function rheologyTerms(variables: FlowVariables, physics: Physics, openFacets: Int32Array): Term[] {
  if (!physics.rheology) return [];
  const { u, v, wind, mesh, velocity } = variables;
  const mu = viscosityAt(variables, physics, wind);
  const degree = 4 * (velocity.reference.degree - Number(referenceCells[mesh.shape].isSimplex));
  const transposed = transpose(grad(u)).times(mu);
  return [
    term('viscosity', inner(grad(u).times(mu), grad(v)), { degree }),
    term('transposed gradient', inner(transposed, grad(v)), { degree }),
    term('outlet correction', dot(dot(transposed, normal(mesh)), v).negated(), {
      facets: openFacets,
      degree: degree + 1,
    }),
  ];
}

/** The term of the force, if there is one. */
export function forceTerms({ v }: FlowVariables, { force }: Physics): Term[] {
  return force === undefined ? [] : [term('body force', dot(force, v).negated())];
}

/** rho (du/dt + w . grad u) + darcy u - div(2 mu D(u)) + grad p - f, which is zero for the exact solution. */
export function momentumResidual(variables: FlowVariables, physics: Physics): Expression {
  const { u, p, wind, history, alpha, density, darcy } = variables;
  const mu = viscosityAt(variables, physics, wind);
  const rate = u.times(alpha.plus(darcy.over(density))).minus(history);
  const acceleration = physics.convection === false ? rate : rate.plus(advect(wind, u));
  let residual = acceleration.times(density).minus(laplacian(u).times(mu)).plus(grad(p));
  // With the wind in the place of u, this part does not couple the components.
  if (physics.rheology) residual = residual.minus(dot(symmetricGradient(wind), grad(mu)).times(2));
  return physics.force === undefined ? residual : residual.minus(physics.force);
}
