import { rcrOutlet, resistanceOutlet, type Circuit, type Rcr } from '@oseen/hemodynamics';
import { mapValues } from '@oseen/models/internal';
import { stage } from '../graph/stage.js';
import { givenCircuitsStage, type Circuits } from './circuits.js';
import { tunedStage } from './targets.js';

export interface Outlets {
  /** For every open boundary. Like the parameters of a form, the tuned ones are set from the state before each step. */
  readonly circuits: Circuits;
  setTuned(values: Readonly<Record<string, Rcr>>): void;
}

export const outletsStage = stage<Outlets>('outlets', ({ use }) => {
  const { resistances, rcrs } = use(tunedStage);
  const circuits: Record<string, Circuit> = {
    ...use(givenCircuitsStage),
    ...mapValues(resistances, resistanceOutlet),
    ...mapValues(rcrs, rcrOutlet),
  };
  return { circuits, setTuned: (values) => void Object.assign(circuits, mapValues(values, rcrOutlet)) };
});
