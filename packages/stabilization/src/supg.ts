import {
  abs,
  advect,
  atNodes,
  barycentricGradients,
  dot,
  expression,
  inner,
  magnitude,
  max,
  sqrt,
  sumOver,
  term,
} from '@oseen/fem';
import type { Expression, Field, Operand, Term } from '@oseen/fem';

/** Keeps quotients finite in still fluid, where the term vanishes anyway. */
const TINY = 1e-150;

/** What `supg` takes. */
export interface SupgOptions {
  readonly wind: Field;
  /** Kinematic viscosity, or the diffusivity of a scalar. */
  readonly diffusivity: Operand;
  /** sigma-bar, 1/12 by default. */
  readonly strength?: Operand;
}

/** The paper's sigma-bar. */
export const DEFAULT_SUPG_STRENGTH = 1 / 12;

/** |w|, the largest speed at the cell's nodes, and h, the cell's longest chord along its mean wind. */
export function streamlineScales(wind: Field): { speed: Expression; h: Expression } {
  const nodal = atNodes(wind);
  const direction = sumOver(nodal);
  // Along a longest chord, the barycentric coordinates that rise gain 1 in all, and those that fall lose 1.
  const slopes = sumOver(barycentricGradients(wind.space.mesh).map((gradient) => abs(dot(direction, gradient))));
  return {
    speed: sqrt(max(TINY, ...nodal.map((w) => inner(w, w)))),
    h: magnitude(direction).times(2).over(max(slopes, TINY)),
  };
}

/**
 * sigma = strength h / (2 |w|) (1 - 1 / Re) where Re = |w| h / nu is above 1, and 0 elsewhere. Equation (7) of Konshin,
 * Olshanskii and Vassilevski, "An algebraic solver for the Oseen problem with application to hemodynamics".
 */
export function supgParameter({ wind, diffusivity, strength = DEFAULT_SUPG_STRENGTH }: SupgOptions): Expression {
  const { speed, h } = streamlineScales(wind);
  return max(0, h.minus(expression(diffusivity).over(speed)))
    .times(strength)
    .over(speed.times(2));
}

/**
 * Streamline upwinding: sigma (residual, w . grad v) on each cell. The residual is the whole strong form, with its
 * second derivatives, sources and time history, so that exact solutions stay exact.
 */
export function supg(residual: Expression, test: Expression, streamlines: SupgOptions): Term {
  const { wind } = streamlines;
  const upwinded = advect(wind.times(supgParameter(streamlines)), test);
  // One degree below the product of two convective derivatives, which keeps P2 tetrahedra at 14 points.
  return term('SUPG', dot(residual, upwinded), { degree: Math.max(2, 4 * wind.space.element.degree - 3) });
}
