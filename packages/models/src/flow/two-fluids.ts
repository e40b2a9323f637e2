import { grad, inner, integrate, l2Norm, type Expression } from '@oseen/fem';
import { meshMeasure, type Mesh } from '@oseen/geometry';

/** The norms in which Stokes flow of two fluids is stable whatever their ratio (Olshanskii and Reusken, ECCOMAS 2004). */
export interface TwoFluidNorms {
  /** A function that is constant in each fluid, and has a zero mean. */
  readonly step: Expression;
  /** The root of (nu grad u, grad u). */
  velocity(u: Expression): number;
  /** The root of (p / nu, p), for pressures with (p / nu, 1) = 0. */
  weighted(p: Expression): number;
  /** For pressures with a zero mean: the same, but the part along the step has no weight. */
  pressure(p: Expression): number;
}

/** `viscosity` is constant in each cell, and has two values, of which the larger is 1. */
export function twoFluidNorms(mesh: Mesh, viscosity: Expression): TwoFluidNorms {
  const step = viscosity.minus(integrate(mesh, viscosity) / meshMeasure(mesh));
  const weighted = (p: Expression): number => Math.sqrt(integrate(mesh, p.times(p).over(viscosity)));
  return {
    step,
    velocity: (u) => Math.sqrt(integrate(mesh, inner(grad(u), grad(u)).times(viscosity))),
    weighted,
    pressure(p) {
      const along = step.times(integrate(mesh, p.times(step)) / l2Norm(mesh, step) ** 2);
      return Math.hypot(l2Norm(mesh, along), weighted(p.minus(along)));
    },
  };
}
