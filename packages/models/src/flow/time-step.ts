import { Arena } from '@oseen/kernels';
import { SolveError } from '@oseen/linalg';
import type { ManagedSolve } from '@oseen/preconditioners';
import type { Accuracy, Solver } from '../solving/solver.js';
import { differentiate, extrapolate, historyOf, type TimeLevel, type State } from '../time/history.js';
import type { BoundaryData } from './boundary-data.js';
import type { FlowEquations } from './equations.js';
import { lumpedValues, respondOutlets } from './outlet-ports.js';
import type { FlowVariables } from './variables.js';

/** How many levels a state keeps: two for BDF2, and more to estimate its error. */
const KEPT_LEVELS = 4;

/** Fluid that has always been at rest. Its past is known, so BDF2 applies from the first step. */
export function restState(
  { velocity, pressure }: FlowVariables,
  step: number,
  others: TimeLevel['values'] = {},
): State {
  const values = { ...others, velocity: new Float64Array(velocity.size), pressure: new Float64Array(pressure.size) };
  return { levels: [0, -step].map((time) => ({ time, values })) };
}

/** The new state of a flow, and how its solve went. */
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
  const { variables } = solver.equations;
  const step = time - state.levels[0].time;
  if (!(step > 0)) throw new RangeError(`A step must go forwards, not from t = ${state.levels[0].time} to ${time}.`);
  variables.inverseStep.value = 1 / step;
  variables.alpha.value = differentiate(state, 'velocity', time, variables.history.values);
  extrapolate(historyOf(state, 'velocity', 2), time, variables.wind.values);
  const { level, solve } = solveLevel(solver, data, time, accuracy, {
    guess: (name, values) => extrapolate(historyOf(state, name, 2), time, values),
    differentiate: (name, history) => differentiate(state, name, time, history),
  });
  return { solve, state: { levels: [level, ...state.levels.slice(0, KEPT_LEVELS - 1)] } };
}

/** The steady flow that a given wind convects, with the boundary values of t = 0. */
export function solveOseen(
  solver: Solver<FlowEquations>,
  data: BoundaryData,
  wind: Float64Array,
  accuracy: Accuracy,
): FlowStep {
  const { variables } = solver.equations;
  variables.inverseStep.value = variables.alpha.value = 0;
  variables.history.values.fill(0);
  variables.wind.values.set(wind);
  const { level, solve } = solveLevel(solver, data, 0, accuracy, {
    guess: (_, values) => values.fill(0),
    differentiate: () => 0,
  });
  return { solve, state: { levels: [level] } };
}

/** What a solve takes from the past, for a quantity of a given name. */
interface Past {
  guess(name: string, values: Float64Array): void;
  /** Writes the history of the derivative, and returns its alpha. */
  differentiate(name: string, history: Float64Array): number;
}

function solveLevel(
  solver: Solver<FlowEquations>,
  data: BoundaryData,
  time: number,
  accuracy: Accuracy,
  past: Past,
): { level: TimeLevel; solve: ManagedSolve } {
  const { equations } = solver;
  const { variables, system } = equations;
  variables.time.value = time;
  const responses = respondOutlets(equations, data, time, past.differentiate);
  equations.update();

  using arena = new Arena();
  const x = arena.uninitialized(system.size);
  const [velocity, pressure] = [system.slice(x, 0), system.slice(x, 1)];
  past.guess('velocity', velocity);
  past.guess('pressure', pressure);
  equations.impose(data, time, velocity);
  const solve = solver.solve(x, accuracy, variables.alpha.value > 0);
  if (!solve.report.converged) throw new SolveError(solve.report, 'The flow solver');

  const lumped = lumpedValues(equations, data, responses, velocity);
  const values = { velocity: velocity.slice(), pressure: pressure.slice(), ...lumped };
  return { level: { time, values }, solve };
}
