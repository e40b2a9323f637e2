import { shown } from '@oseen/geometry/internal';
import { unitSize, type Dimension, type UnitSystem } from '../case/units.js';

/** A value as a message shows it: in a unit that clinicians know, if the case has units. */
export function shownIn(unit: string, dimension: Dimension, system: UnitSystem, value: number): string {
  return system === 'none' ? `${shown(value)}` : `${shown(value / unitSize(unit, dimension, system))} ${unit}`;
}
