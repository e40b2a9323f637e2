import type { LumpedModel, OutletResponse } from '@oseen/models';
import { checkNotNegative } from '../hemodynamics-error.js';
import type { Signal } from '../waveforms/harmonics.js';

/** A pressure that is constant or varies in time. */
export type Pressure = number | Signal;

const pressureAt = (pressure: Pressure, time: number): number =>
  typeof pressure === 'number' ? pressure : pressure(time);

/** A compliant vessel, and the resistance that it drains through. Its state is its pressure less that around it. */
export interface Compartment {
  readonly capacitance: number;
  readonly resistance: number;
  readonly surrounding: Pressure;
}

/** A resistance, then a chain of compartments that ends at a given pressure. */
export interface Ladder {
  readonly proximal: number;
  readonly compartments: readonly Compartment[];
  readonly distalPressure: Pressure;
}

/** An outlet's network, as a model that a flow can step with. */
export interface Circuit extends Ladder, LumpedModel {}

/** Folds the ladder from its far end: all that lies beyond a point acts as P = pressure + resistance Q. */
function respond(ladder: Ladder, time: number, alpha: number, history: Float64Array): OutletResponse {
  let [pressure, resistance] = [pressureAt(ladder.distalPressure, time), 0];
  const folded = ladder.compartments.toReversed().map((compartment, fromEnd) => {
    const { capacitance } = compartment;
    const surrounding = pressureAt(compartment.surrounding, time);
    const past = history[history.length - 1 - fromEnd];
    // Q in - Q out = C (alpha (P - surrounding) - past)
    const drain = resistance + compartment.resistance;
    const damping = 1 + drain * capacitance * alpha;
    pressure = (pressure + drain * capacitance * (alpha * surrounding + past)) / damping;
    resistance = drain / damping;
    return { pressure, resistance, surrounding, capacitance, past };
  });
  const state = (flow: number): Float64Array =>
    Float64Array.from(folded.toReversed(), (node) => {
      const transmural = node.pressure + node.resistance * flow - node.surrounding;
      flow -= node.capacitance * (alpha * transmural - node.past);
      return transmural;
    });
  return { pressure, resistance: resistance + ladder.proximal, state };
}

/** Any ladder as a lumped model. */
export function ladderOutlet(ladder: Ladder): Circuit {
  return { ...ladder, size: ladder.compartments.length, respond: (...step) => respond(ladder, ...step) };
}

/** P = distalPressure + resistance Q */
export function resistanceOutlet(options: {
  readonly resistance: number;
  readonly distalPressure?: Pressure;
}): Circuit {
  const { resistance, distalPressure = 0 } = options;
  checkNotNegative({ resistance });
  return ladderOutlet({ proximal: resistance, compartments: [], distalPressure });
}

/** The values of a three-element Windkessel. */
export interface Rcr {
  readonly proximal: number;
  readonly capacitance: number;
  readonly distal: number;
  readonly distalPressure?: Pressure;
}

/** The three-element Windkessel: P = Pc + proximal Q, and capacitance dPc/dt = Q - (Pc - distalPressure) / distal. */
export function rcrOutlet({ proximal, capacitance, distal, distalPressure = 0 }: Rcr): Circuit {
  checkNotNegative({ proximal, capacitance, distal });
  return ladderOutlet({
    proximal,
    compartments: [{ capacitance, resistance: distal, surrounding: 0 }],
    distalPressure,
  });
}

/** The values of a coronary bed. */
export interface Coronary {
  /** Ra */
  readonly arterial: number;
  /** Ca */
  readonly arterialCapacitance: number;
  /** Ra,micro */
  readonly microvascular: number;
  /** Cim */
  readonly myocardialCapacitance: number;
  /** Rv, with Rv,micro */
  readonly venous: number;
  /** Pim, which squeezes the second capacitance. */
  readonly myocardialPressure: Pressure;
  readonly distalPressure?: Pressure;
}

/** The open-loop coronary bed of Kim et al., Ann. Biomed. Eng. 38 (2010) 3195-3209. */
export function coronaryOutlet(options: Coronary): Circuit {
  const { arterial, arterialCapacitance, microvascular, myocardialCapacitance, venous, distalPressure = 0 } = options;
  checkNotNegative({ arterial, arterialCapacitance, microvascular, myocardialCapacitance, venous });
  const compartments = [
    { capacitance: arterialCapacitance, resistance: microvascular, surrounding: 0 },
    { capacitance: myocardialCapacitance, resistance: venous, surrounding: options.myocardialPressure },
  ];
  return ladderOutlet({ proximal: arterial, compartments, distalPressure });
}

/** The state with `pressure` in the first compartment, from which it falls as in steady flow. */
export function stateAtPressure({ compartments, distalPressure }: Ladder, pressure: number, time = 0): Float64Array {
  const all = compartments.reduce((sum, { resistance }) => sum + resistance, 0);
  const flow = all > 0 ? (pressure - pressureAt(distalPressure, time)) / all : 0;
  return Float64Array.from(compartments, ({ resistance, surrounding }) => {
    const transmural = pressure - pressureAt(surrounding, time);
    pressure -= resistance * flow;
    return transmural;
  });
}
