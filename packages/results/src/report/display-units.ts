import type { Step, UnitSystem } from '@oseen/dataflow';
import { unitSize, type Dimension } from '@oseen/dataflow/internal';

export type Kind =
  'time' | 'length' | 'area' | 'velocity' | 'flow' | 'pressure' | 'stress' | 'force' | 'rate' | 'plain';

/** How to show a kind of quantity: its unit, and the factor that takes the case's numbers to it. */
export type Display = (kind: Kind) => { readonly unit?: string; readonly factor: number };

const BASE_UNITS = {
  cgs: { length: 'cm', pressure: 'dyn/cm²', force: 'dyn' },
  si: { length: 'm', pressure: 'Pa', force: 'N' },
  'mm-g-s': { length: 'mm', pressure: 'Pa', force: 'µN' },
};

const CLINICAL: Partial<Record<Kind, [unit: string, dimension: Dimension]>> = {
  pressure: ['mmHg', 'pressure'],
  stress: ['Pa', 'pressure'],
  flow: ['mL/s', 'flow'],
  velocity: ['cm/s', 'velocity'],
};

function ownUnits(system: Exclude<UnitSystem, 'none'>, dimension: number): Record<Kind, string | undefined> {
  const { length, pressure, force } = BASE_UNITS[system];
  return {
    time: 's',
    length,
    area: dimension === 2 ? length : `${length}²`,
    velocity: `${length}/s`,
    flow: `${length}${dimension === 2 ? '²' : '³'}/s`,
    pressure,
    stress: pressure,
    force: dimension === 2 ? `${force}/${length}` : force,
    rate: '1/s',
    plain: undefined,
  };
}

/** Flow through a vessel in 3D is shown in clinical units, and all else in the case's own. */
export function displayOf({ case: { units }, fields, quantities }: Step): Display {
  if (units === 'none') return () => ({ factor: 1 });
  const { dimension } = Object.values(fields)[0].space.mesh;
  const isVessel =
    dimension === 3 && !fields.temperature && Object.keys(quantities).some((name) => name.startsWith('flow:'));
  return (kind) => {
    const clinical = isVessel ? CLINICAL[kind] : undefined;
    return clinical
      ? { unit: clinical[0], factor: 1 / unitSize(...clinical, units) }
      : { unit: ownUnits(units, dimension)[kind], factor: 1 };
  };
}

export function shown(
  display: Display,
  kind: Kind,
  values: ArrayLike<number>,
): { unit?: string; values: Float64Array } {
  const { unit, factor } = display(kind);
  return { unit, values: Float64Array.from(values, (value) => value * factor) };
}
