import { coronaryOutlet, rcrOutlet, resistanceOutlet, type Circuit, type Pressure } from '@oseen/hemodynamics';
import type { Condition } from '../case/schema/boundaries.js';
import { isTuned } from '../case/schema/outlets.js';
import { stage, type StageContext } from '../graph/stage.js';
import { boundariesWith, isOpen } from '../stages/boundaries/boundaries.js';
import { signalOf, type SignalKey } from './signals.js';

export type Circuits = Readonly<Record<string, Circuit>>;

/** All of an outlet's resistances in series. */
export const totalResistance = ({ proximal, compartments }: Circuit): number =>
  compartments.reduce((sum, { resistance }) => sum + resistance, proximal);

function circuitOf(context: StageContext, key: string, condition: Condition): Circuit {
  const pressure = (field: SignalKey): Pressure => signalOf(context, key, field).at;
  const distalPressure = pressure('pressure' in condition ? 'pressure' : 'distalPressure');
  switch (condition.type) {
    case 'coronary':
      return coronaryOutlet({ ...condition, distalPressure, myocardialPressure: pressure('myocardialPressure') });
    case 'rcr': {
      const { proximal = 0, capacitance = 0, distal = 0 } = condition;
      return rcrOutlet({ proximal, capacitance, distal, distalPressure });
    }
    default:
      return resistanceOutlet({ resistance: ('resistance' in condition && condition.resistance) || 0, distalPressure });
  }
}

/** What lies beyond each open boundary whose values the case gives. A given pressure is a resistance of zero. */
export const givenCircuitsStage = stage<Circuits>('given outlets', (context) => {
  const outlets = boundariesWith(context, (condition) => isOpen(condition) && !isTuned(condition) && condition);
  return Object.fromEntries(outlets.map(({ name, key, selected }) => [name, circuitOf(context, key, selected)]));
});
