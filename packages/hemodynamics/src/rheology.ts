import { expression, max, min, pow, sqrt, type Expression } from '@oseen/fem';
import type { Rheology } from '@oseen/models';
import { checkNotNegative, checkPositive, HemodynamicsError } from './hemodynamics-error.js';

/** A number, or a `Parameter` if it is to change without a new compilation. */
type Coefficient = number | Expression;

export interface CarreauYasuda {
  readonly zeroShearViscosity: Coefficient;
  readonly infiniteShearViscosity: Coefficient;
  readonly relaxationTime: Coefficient;
  /** n, below 1 for a fluid that thins. */
  readonly index: Coefficient;
  /** a. The default, 2, gives Carreau's law. */
  readonly transition?: Coefficient;
}

/** mu = mu_inf + (mu_0 - mu_inf) (1 + (lambda rate)^a)^((n - 1) / a) */
export function carreauYasuda(options: CarreauYasuda): Rheology {
  const { zeroShearViscosity, infiniteShearViscosity, relaxationTime, index, transition = 2 } = options;
  checkPositive({ zeroShearViscosity, relaxationTime, transition });
  checkNotNegative({ infiniteShearViscosity, index });
  const exponent = expression(index).minus(1).over(transition);
  return (rate) =>
    pow(pow(rate.times(relaxationTime), transition).plus(1), exponent)
      .times(expression(zeroShearViscosity).minus(infiniteShearViscosity))
      .plus(infiniteShearViscosity);
}

export interface Casson {
  /** The limit at high shear. Neither it nor the yield stress is a square root. */
  readonly viscosity: Coefficient;
  readonly yieldStress: Coefficient;
  /** Below this rate the viscosity stays constant, so that it is finite in a plug: 0.1 by default, for seconds. */
  readonly minShearRate?: Coefficient;
}

/** sqrt(mu) = sqrt(viscosity) + sqrt(yieldStress / rate) */
export function casson({ viscosity, yieldStress, minShearRate = 0.1 }: Casson): Rheology {
  checkPositive({ viscosity, minShearRate });
  checkNotNegative({ yieldStress });
  return (rate) => pow(sqrt(expression(yieldStress).over(max(rate, minShearRate))).plus(sqrt(viscosity)), 2);
}

export interface PowerLaw {
  readonly consistency: Coefficient;
  readonly index: Coefficient;
  readonly minViscosity: Coefficient;
  readonly maxViscosity: Coefficient;
}

/** mu = consistency rate^(index - 1), kept between two bounds. */
export function powerLaw({ consistency, index, minViscosity, maxViscosity }: PowerLaw): Rheology {
  checkPositive({ consistency, index, minViscosity, maxViscosity });
  if (typeof minViscosity === 'number' && typeof maxViscosity === 'number' && minViscosity > maxViscosity) {
    throw new HemodynamicsError(`"minViscosity" (${minViscosity}) must not exceed "maxViscosity" (${maxViscosity}).`);
  }
  return (rate) => min(max(pow(rate, expression(index).minus(1)).times(consistency), minViscosity), maxViscosity);
}
