import { identity, inner, symmetricGradient, trace, type Expression, type Operand } from '@oseen/fem';

/** Hooke's law, by Lamé's constants. In 2D the strain is plane. */
export interface Hooke {
  readonly lambda: Operand;
  readonly mu: Operand;
}

/**
 * sigma = kappa tr(eps) I + 2 mu(t) eps_D, where eps_D is the strain less its mean normal part and t = eps_D : eps_D. Both
 * mu and mu + 2 t mu' must stay positive.
 */
export interface HenckyVonMises {
  readonly kappa: Operand;
  mu(t: Expression): Operand;
}

/** The law of an elastic solid. */
export type Material = Hooke | HenckyVonMises;

export const isLinear = (material: Material): material is Hooke => 'lambda' in material;

/** The stress in a material under a displacement. */
export function stressOf(material: Material, displacement: Expression): Expression {
  const strain = symmetricGradient(displacement);
  const [dimension] = strain.shape;
  const swelling = identity(dimension).times(trace(strain));
  if (isLinear(material)) return swelling.times(material.lambda).plus(strain.times(material.mu).times(2));
  const distortion = strain.minus(swelling.over(dimension));
  return swelling.times(material.kappa).plus(distortion.times(material.mu(inner(distortion, distortion))).times(2));
}
