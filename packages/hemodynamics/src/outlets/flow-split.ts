import { shown } from '@oseen/geometry/internal';
import { equivalentRadius, type CrossSection } from '../dimensionless.js';
import { checkPositive, HemodynamicsError } from '../hemodynamics-error.js';

/** The options of `flowSplit`. */
export interface FlowSplitOptions {
  /** Flow goes as the radius to this power. By default 3, or 2 in 2D, which gives all outlets one wall shear. */
  readonly exponent?: number;
  /** The shares of some or all outlets. The others divide the rest. */
  readonly fractions?: Readonly<Record<string, number>>;
}

/** How far rounded shares, such as three times 0.33, may miss a total of 1. */
const ROUNDING = 0.011;

/** Each outlet's share of the flow, by Murray's law (Proc. Natl. Acad. Sci. 12, 1926) where it is not given. */
export function flowSplit(
  outlets: Readonly<Record<string, CrossSection>>,
  { exponent, fractions = {} }: FlowSplitOptions = {},
): Record<string, number> {
  checkPositive({ ...fractions, exponent });
  const names = Object.keys(outlets);
  const stray = Object.keys(fractions).find((name) => !names.includes(name));
  if (stray !== undefined) {
    throw new HemodynamicsError(`"${stray}" has a share of the flow, but is not among ${names.join(', ')}.`);
  }
  const rest = names.filter((name) => !Object.hasOwn(fractions, name));
  const given = Object.values(fractions).reduce((sum, fraction) => sum + fraction, 0);
  if (rest.length > 0 ? given > 1 - 1e-9 : Math.abs(given - 1) > ROUNDING) {
    const remedy = rest.length > 0 ? `Leave some for ${rest.join(', ')}` : 'Make them add up to 1';
    throw new HemodynamicsError(`The given shares of the flow add up to ${shown(given)}. ${remedy}.`);
  }
  const weight = (name: string): number => equivalentRadius(outlets[name]) ** (exponent ?? outlets[name].dimension);
  const weights = rest.reduce((sum, name) => sum + weight(name), 0);
  const share = (name: string): number =>
    rest.includes(name) ? ((1 - given) * weight(name)) / weights : fractions[name] / (rest.length > 0 ? 1 : given);
  return Object.fromEntries(names.map((name) => [name, share(name)]));
}
