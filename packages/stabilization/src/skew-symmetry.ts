import { div, dot, term, type Expression, type Field, type Operand, type Term } from '@oseen/fem';

/**
 * (density / 2) (div w) u . v, from Temam, Bull. Soc. Math. France 96 (1968) 115-152. A discrete wind is only weakly
 * free of divergence, so convection can make energy, which at high Reynolds numbers blows a run up. This term takes
 * exactly that energy out again, and is zero for the exact solution.
 */
export function skewSymmetry(u: Expression, v: Expression, wind: Field, density: Operand = 1): Term {
  const degree = 3 * wind.space.element.degree - 1;
  return term('skew symmetry', dot(u, v).times(div(wind)).times(density).over(2), { degree });
}
