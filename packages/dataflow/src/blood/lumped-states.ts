import { ladderOutlet, periodicCirculation, rcrOutlet, stateAtPressure, type Circuit } from '@oseen/hemodynamics';
import { sparseDot } from '@oseen/linalg';
import type { TimeLevel, OutletResponse } from '@oseen/models';
import { lumpedName, mapValues } from '@oseen/models/internal';
import { stage } from '../graph/stage.js';
import type { RunState } from '../run/model.js';
import { boundariesWith } from '../stages/boundaries/boundaries.js';
import { functionalsStage } from '../stages/equations/discretization.js';
import { totalResistance, type Circuits } from './circuits.js';
import { outletsStage } from './outlets.js';
import { supplyStage, type Supply } from './supply.js';
import { tunedStage } from './targets.js';

const steadily = (circuit: Circuit): OutletResponse => circuit.respond(0, 0, new Float64Array(circuit.size));

/** A given pressure holds throughout a vessel without losses, as it does behind a resistance that is next to none. */
function resisting(outlets: Circuits): Circuits {
  const slight = 1e-9 * (Math.max(...Object.values(outlets).map(totalResistance)) || 1);
  return mapValues(outlets, (circuit) =>
    circuit.proximal > 0 ? circuit : ladderOutlet({ ...circuit, proximal: slight }),
  );
}

/** The pressure at which outlets take a flow between them. */
function sharedPressure(responses: readonly OutletResponse[], flow: number): number {
  const driven = responses.reduce((sum, { pressure, resistance }) => sum + pressure / resistance, flow);
  return driven / responses.reduce((sum, { resistance }) => sum + 1 / resistance, 0);
}

/** The states at t = 0 in a vessel without losses: periodic ones, or else those of steady flow. */
function settledStates(outlets: Circuits, { inflow, period, mean }: Supply): Record<string, Float64Array> {
  if (period) return mapValues(periodicCirculation({ inflow, period }, outlets).outlets, ({ state }) => state(0));
  const responses = mapValues(outlets, steadily);
  const P = sharedPressure(Object.values(responses), mean);
  return mapValues(responses, ({ pressure, resistance, state }) => state((P - pressure) / resistance));
}

/** The pressure in such a vessel at t = 0, when no capacitance has had time to fill. */
function firstPressure(outlets: Circuits, states: Readonly<Record<string, Float64Array>>, flow: number): number {
  const responses = Object.entries(outlets).map(([name, circuit]) =>
    circuit.size > 0
      ? { ...steadily(circuit), pressure: states[lumpedName(name)][0], resistance: circuit.proximal }
      : steadily(circuit),
  );
  return sharedPressure(responses, flow);
}

function isAtRest(circuit: Circuit, state: Float64Array): boolean {
  return steadily(circuit)
    .state(0)
    .every((value, k) => Math.abs(value - state[k]) <= 1e-12 * Math.abs(value));
}

export interface LumpedStates {
  /** Adds them to a model's first state. */
  start(state: RunState): RunState;
  /** Gives an outlet that is new the state that continues the present pressure. */
  adopt(state: RunState): RunState;
}

export const lumpedStatesStage = stage<LumpedStates>('outlet states', (context) => {
  const { use } = context;
  const outlets = { ...use(outletsStage).circuits, ...mapValues(use(tunedStage).rcrs, rcrOutlet) };
  const functionals = use(functionalsStage);
  const lumped = boundariesWith(
    context,
    (condition) =>
      (condition.type === 'rcr' || condition.type === 'coronary') && { pressure: condition.initialPressure },
  );
  const settled = lumped.some(({ selected }) => selected.pressure === undefined)
    ? settledStates(resisting(outlets), use(supplyStage))
    : {};
  const initial = lumped.map(({ name, selected: { pressure } }) => ({
    name,
    state: pressure === undefined ? settled[name] : stateAtPressure(outlets[name], pressure),
  }));

  const states = Object.fromEntries(initial.map(({ name, state }) => [lumpedName(name), state]));
  // Only a first guess; but one that is 100 mmHg off would use up the solver's tolerance, and lose flow.
  const resists = Object.values(outlets).some((circuit) => totalResistance(circuit) > 0);
  const guess = resists ? firstPressure(resisting(outlets), states, use(supplyStage).inflow(0)) : 0;

  const continuing = (name: string, { time, values }: TimeLevel): Float64Array[] => {
    const measures = functionals.get(name);
    if (!measures) return [];
    const pressure =
      sparseDot(measures.meanPressure, values.pressure) -
      outlets[name].proximal * sparseDot(measures.flow, values.velocity);
    return [stateAtPressure(outlets[name], pressure, time)];
  };
  const completed = (level: TimeLevel, newest: boolean): TimeLevel => {
    const fields = Object.entries(level.values).filter(([key]) => !key.startsWith(lumpedName('')));
    const states = lumped.flatMap(({ name }) => {
      const known = level.values[lumpedName(name)] as Float64Array | undefined;
      const found = known?.length === outlets[name].size ? [known] : newest ? continuing(name, level) : [];
      return found.map((state) => [lumpedName(name), state] as const);
    });
    return { ...level, values: Object.fromEntries([...fields, ...states]) };
  };

  return {
    start(state) {
      // Out of balance, the fluid cannot have been at rest before, and a past that says so would cost an order.
      const levels = state.levels.slice(
        0,
        initial.every(({ name, state }) => isAtRest(outlets[name], state)) ? undefined : 1,
      );
      return {
        ...state,
        levels: levels.map(({ time, values }) => ({
          time,
          values: { ...values, ...states, pressure: values.pressure.map(() => guess) },
        })),
      };
    },
    adopt: (state) => ({ ...state, levels: state.levels.map((level, k) => completed(level, k === 0)) }),
  };
});
