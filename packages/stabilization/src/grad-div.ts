import {
  barycentricGradients,
  div,
  expression,
  inner,
  max,
  min,
  sumOver,
  term,
  type Expression,
  type Field,
  type Operand,
  type Term,
} from '@oseen/fem';
import { streamlineScales } from './supg.js';

/** What `gradDiv` takes. */
export interface GradDivOptions {
  readonly wind: Field;
  readonly density: Operand;
  /** Dynamic viscosity. */
  readonly viscosity: Operand;
}

/** The cell Reynolds number above which viscosity alone no longer holds the divergence down. */
const RESOLVED = 8;

/**
 * gamma (div u, div v), with gamma = max(0, rho |w| h / 8 - mu). Without it, the error of a Taylor-Hood velocity grows
 * with that of the pressure over the viscosity (Olshanskii and Reusken, Math. Comp. 73, 2004). It couples the
 * components. On a cell that is stretched along the wind, h shrinks to 5 / (h sum |grad lambda|^2), so that the term
 * does not swamp convection across the cell. On a regular cell the two lengths are about the same.
 */
export function gradDiv(u: Expression, v: Expression, { wind, density, viscosity }: GradDivOptions): Term {
  const { speed, h } = streamlineScales(wind);
  const steepness = sumOver(barycentricGradients(wind.space.mesh).map((gradient) => inner(gradient, gradient)));
  const length = min(h, expression(5).over(max(h.times(steepness), 1e-150)));
  const gamma = max(0, speed.times(length).times(density).over(RESOLVED).minus(viscosity));
  return term('grad-div', div(u).times(div(v).times(gamma)), { degree: 2 * (wind.space.element.degree - 1) });
}
