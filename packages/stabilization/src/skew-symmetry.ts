import { div, dot, term, type Expression, type Operand, type Term } from '@oseen/fem';

/** (density / 2) (div wind) (u, v), which makes convection skew-symmetric, so that it does no work. */
export const skewSymmetry = (
  u: Expression,
  v: Expression,
  { wind, density }: { readonly wind: Expression; readonly density: Operand },
): Term => term('skew symmetry', dot(u, v).times(div(wind)).times(density).times(0.5));
