import { cellMean, term, type Expression, type Operand, type Term } from '@oseen/fem';

/**
 * -strength (p - mean p, q - mean q) with the means of each cell, for the continuity equation -(div u, q) = 0. It makes a
 * continuous linear pressure stable beside a velocity of the lowest order. Wang, Chen and Li, "A stabilized nonconforming
 * quadrilateral finite element method for the generalized Stokes equations", have the strength 1. Its unit is that of
 * 1 / viscosity.
 */
export function pressureProjection(
  p: Expression,
  q: Expression,
  { strength = 1 }: { readonly strength?: Operand } = {},
): Term {
  // The mean is an orthogonal projection, so one factor can do without it.
  return term('pressure projection', p.minus(cellMean(p)).times(q).times(strength).negated());
}
