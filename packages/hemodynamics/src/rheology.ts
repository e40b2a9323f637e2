import { exp, expression, max, min, pow, sqrt, type Expression } from '@oseen/fem';
import type { Rheology } from '@oseen/models';
import { checkNotNegative, checkPositive, HemodynamicsError } from './hemodynamics-error.js';

/** A number, or a `Parameter` if it is to change without a new compilation. */
export type Coefficient = number | Expression;

/** The constants of `carreauYasuda`. */
export interface CarreauYasudaOptions {
  readonly zeroShearViscosity: Coefficient;
  readonly infiniteShearViscosity: Coefficient;
  readonly relaxationTime: Coefficient;
  /** n, below 1 for a fluid that thins. */
  readonly index: Coefficient;
  /** a. The default, 2, gives Carreau's law. */
  readonly transition?: Coefficient;
}

/** mu = mu_inf + (mu_0 - mu_inf) (1 + (lambda rate)^a)^((n - 1) / a) */
export function carreauYasuda(options: CarreauYasudaOptions): Rheology {
  const { zeroShearViscosity, infiniteShearViscosity, relaxationTime, index, transition = 2 } = options;
  checkPositive({ zeroShearViscosity, relaxationTime, transition });
  checkNotNegative({ infiniteShearViscosity, index });
  const exponent = expression(index).minus(1).over(transition);
  return (rate) =>
    pow(pow(rate.times(relaxationTime), transition).plus(1), exponent)
      .times(expression(zeroShearViscosity).minus(infiniteShearViscosity))
      .plus(infiniteShearViscosity);
}

/** The constants of `casson`. */
export interface CassonOptions {
  /** The limit at high shear. Neither it nor the yield stress is a square root. */
  readonly viscosity: Coefficient;
  readonly yieldStress: Coefficient;
  /** Below this rate the viscosity stays constant, so that it is finite in a plug: 0.1 by default, for seconds. */
  readonly minShearRate?: Coefficient;
}

/** sqrt(mu) = sqrt(viscosity) + sqrt(yieldStress / rate) */
export function casson({ viscosity, yieldStress, minShearRate = 0.1 }: CassonOptions): Rheology {
  checkPositive({ viscosity, minShearRate });
  checkNotNegative({ yieldStress });
  return (rate) => pow(sqrt(expression(yieldStress).over(max(rate, minShearRate))).plus(sqrt(viscosity)), 2);
}

/** The constants of `powerLaw`. */
export interface PowerLawOptions {
  readonly consistency: Coefficient;
  readonly index: Coefficient;
  readonly minViscosity: Coefficient;
  readonly maxViscosity: Coefficient;
}

/** mu = consistency rate^(index - 1), kept between two bounds. */
export function powerLaw({ consistency, index, minViscosity, maxViscosity }: PowerLawOptions): Rheology {
  checkPositive({ consistency, index, minViscosity, maxViscosity });
  if (typeof minViscosity === 'number' && typeof maxViscosity === 'number' && minViscosity > maxViscosity) {
    throw new HemodynamicsError(`"minViscosity" (${minViscosity}) must not exceed "maxViscosity" (${maxViscosity}).`);
  }
  return (rate) => min(max(pow(rate, expression(index).minus(1)).times(consistency), minViscosity), maxViscosity);
}

/** The constants of `bingham`. */
export interface BinghamOptions {
  /** The plastic viscosity: the limit at high shear. */
  readonly viscosity: Coefficient;
  readonly yieldStress: Coefficient;
  /** Below about this rate the fluid creeps, with the viscosity plus yieldStress / minShearRate. */
  readonly minShearRate: Coefficient;
  /** Default 'bercovier-engelman'. */
  readonly regularization?: 'bercovier-engelman' | 'papanastasiou';
  /**
   * The size of the strain D. With 'invariant', the default, |D|^2 = D : D / 2, and a fluid in simple shear yields at
   * `yieldStress`. Some papers take |D|^2 = D : D, and it then yields at that over sqrt(2).
   */
  readonly strainNorm?: 'invariant' | 'frobenius';
}

/** Below this x, rounding would spoil (1 - exp(-x)) / x, which is then 1 to six digits. */
const SMALLEST_RATIO = 1e-6;

/**
 * mu = viscosity + yieldStress / sqrt(minShearRate^2 + rate^2) (Bercovier and Engelman, J. Comput. Phys. 36, 1980), or
 * mu = viscosity + yieldStress (1 - exp(-rate / minShearRate)) / rate (Papanastasiou, J. Rheol. 31, 1987), with rate = 2 |D|.
 */
export function bingham({
  viscosity,
  yieldStress,
  minShearRate,
  regularization,
  strainNorm,
}: BinghamOptions): Rheology {
  checkPositive({ viscosity, minShearRate });
  checkNotNegative({ yieldStress });
  return (rate) => {
    const x = max(rate.times(strainNorm === 'frobenius' ? Math.SQRT2 : 1).over(minShearRate), SMALLEST_RATIO);
    const share =
      regularization === 'papanastasiou' ? exp(x.negated()).negated().plus(1).over(x) : pow(x.times(x).plus(1), -0.5);
    return share.times(expression(yieldStress).over(minShearRate)).plus(viscosity);
  };
}
