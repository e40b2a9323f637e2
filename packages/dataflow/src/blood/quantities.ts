import { unitSize, type Dimension, type UnitSystem } from '../case/units.js';

export const rounded = (value: number): number => Number(value.toPrecision(4));

/** A value as a message shows it: in a unit that clinicians know, if the case has units. */
export function shownIn(unit: string, dimension: Dimension, system: UnitSystem, value: number): string {
  return system === 'none' ? `${rounded(value)}` : `${rounded(value / unitSize(unit, dimension, system))} ${unit}`;
}
