import { Arena } from '@oseen/kernels';
import { SolveError } from '@oseen/linalg';
import type { ManagedSolve } from '@oseen/preconditioners';
import type { Accuracy, Solver } from '../solving/solver.js';
import { differentiate, extrapolate, historyOf, type Level, type State } from '../time/history.js';
import type { BoundaryData, OutletResponse } from './boundary-data.js';
import { applied } from './boundary-functionals.js';
import type { FlowEquations } from './equations.js';
import type { FlowVariables } from './variables.js';

/** The name of an outlet's lumped state in a level. */
export const lumpedName = (outlet: string): string => `lumped:${outlet}`;

/** How many levels a state keeps: two for BDF2, and more for a better first guess. */
export const KEPT_LEVELS = 4;

/** Fluid that has always been at rest. Its past is known, so BDF2 applies from the first step. */
export function restState({ velocity, pressure }: FlowVariables, step: number, others: Level['values'] = {}): State {
  const values = { ...others, velocity: new Float64Array(velocity.size), pressure: new Float64Array(pressure.size) };
  return { levels: [0, -step].map((time) => ({ time, values })) };
}

export interface FlowStep {
  readonly state: State;
  readonly solve: ManagedSolve;
}

/**
 * One semi-implicit step to `time`: BDF2 on any steps, with the wind extrapolated from the last two levels, and with
 * velocity, pressure and outlets in one solve. From a single level it is backward Euler, which keeps second order.
 */
export function stepFlow(
  solver: Solver<FlowEquations>,
  data: BoundaryData,
  state: State,
  time: number,
  accuracy: Accuracy,
): FlowStep {
  const { equations } = solver;
  const { variables, system } = equations;
  const step = time - state.levels[0].time;
  if (!(step > 0)) throw new RangeError(`A step must go forwards, not from t = ${state.levels[0].time} to ${time}.`);
  variables.time.value = time;
  variables.inverseStep.value = 1 / step;
  variables.alpha.value = differentiate(state, 'velocity', time, variables.history.values);
  extrapolate(historyOf(state, 'velocity', 2), time, variables.wind.values);

  const responses = equations.outlets.map((name): OutletResponse => {
    const model = data.outlets[name];
    const history = new Float64Array(model.size);
    return model.respond(time, model.size > 0 ? differentiate(state, lumpedName(name), time, history) : 0, history);
  });
  responses.forEach(({ pressure, resistance }, k) => Object.assign(equations.ports[k], { pressure, resistance }));
  equations.update();

  using arena = new Arena();
  const x = arena.uninitialised(system.size);
  const [velocity, pressure] = [system.slice(x, 0), system.slice(x, 1)];
  extrapolate(historyOf(state, 'velocity', KEPT_LEVELS), time, velocity);
  extrapolate(historyOf(state, 'pressure', KEPT_LEVELS), time, pressure);
  equations.impose(data, time, velocity);
  const solve = solver.solve(x, accuracy);
  if (!solve.report.converged) throw new SolveError(solve.report, 'The flow solver');

  const values: Record<string, Float64Array> = { velocity: velocity.slice(), pressure: pressure.slice() };
  equations.outlets.forEach((name, k) => {
    if (data.outlets[name].size > 0)
      values[lumpedName(name)] = responses[k].state(applied(equations.ports[k].functional, velocity));
  });
  return { solve, state: { levels: [{ time, values }, ...state.levels.slice(0, KEPT_LEVELS - 1)] } };
}
