import { Arena } from '@oseen/kernels';
import { SolveError } from '@oseen/linalg';
import { maxOverRanks } from '@oseen/linalg/internal';
import type { BoundaryData } from '../flow/boundary-data.js';
import { lumpedValues, respondOutlets } from '../flow/outlet-ports.js';
import { restState } from '../flow/time-step.js';
import type { Accuracy, Solver } from '../solving/solver.js';
import type { TimeLevel, State } from '../time/history.js';
import { hydrostaticPressure, rayleighNumber } from '../transport/buoyancy.js';
import type { ScalarData } from '../transport/equations.js';
import { continuation } from './continuation.js';
import type { Effort } from './iterate.js';
import type { Jacobian } from './jacobian.js';

/** Continuation from rest ended before the full flow. */
export class NoSteadyStateError extends Error {
  override readonly name = 'NoSteadyStateError';

  /** `reached` is the largest share of the driving velocities, pressures, forces and heat that had a solution. */
  constructor(
    readonly reached: number,
    options?: ErrorOptions,
  ) {
    super(
      `No steady state was found: continuation from rest got to ${Number((100 * reached).toPrecision(3))}% of the ` +
        'velocities, pressures, forces and temperature differences that drive the flow.',
      options,
    );
  }
}

/** The boundary values of a steady flow, and of its temperature. */
export interface SteadyData extends BoundaryData {
  /** For a Jacobian with heat. */
  readonly temperature?: ScalarData;
}

/** A steady solution, and the work that it took. */
export interface SteadyFlow {
  /** One level, at t = 0. */
  readonly state: State;
  readonly effort: Effort;
}

/** How many steps may fail on the way from a guess, and on the way from rest. */
const [WARM_FAILURES, COLD_FAILURES] = [3, 12];
/** Newton's method reaches about this Rayleigh number straight from conduction. */
const FIRST_RAYLEIGH = 5e3;

/**
 * The steady flow with the boundary values of t = 0, from a guess such as the solution of a similar case, or else
 * from rest. Afterwards the equations are those of the solution, so their residual gives its reactions.
 *
 * @throws NoSteadyStateError
 */
export function solveSteady(
  solver: Solver<Jacobian>,
  data: SteadyData,
  accuracy: Accuracy,
  guess?: TimeLevel['values'],
): SteadyFlow {
  const jacobian = solver.equations;
  const { flow, heat } = jacobian;
  const { variables } = flow;
  variables.time.value = variables.inverseStep.value = variables.alpha.value = 0;
  variables.history.values.fill(0);
  const responses = respondOutlets(flow, data, 0, () => 0);
  const names = ['velocity', 'pressure'];
  if (heat) {
    const { name, alpha, history } = heat.equations.variables;
    names.push(name);
    alpha.value = 0;
    history.values.fill(0);
  }

  using arena = new Arena();
  const [origin, target, x] = [0, 1, 2].map(() => arena.f64(jacobian.load.length));
  const effort: Effort = { steps: 0, iterations: 0, preparations: [] };
  const followFrom = (start: TimeLevel['values'], firstShare: number, failures: number): number => {
    names.forEach((name, k) => jacobian.slice(origin, k).set(start[name]));
    jacobian.unknowns.conform(origin);
    target.set(origin);
    flow.impose(data, 0, jacobian.slice(target, 0));
    if (heat) data.temperature?.(0, jacobian.slice(target, 2));
    return continuation(solver, { origin, target, firstShare, failures }, x, accuracy, effort);
  };

  const { rest, firstShare } = coldStart(jacobian, data);
  const telling =
    guess && (guess.velocity.some(Boolean) || (heat && guess[names[2]].some((T, _, all) => T !== all[0])));
  const warm =
    maxOverRanks(Number(Boolean(telling)), flow.unknowns.communicator) &&
    guess &&
    followFrom(guess, 1, WARM_FAILURES) === 1;
  const reached = warm ? 1 : followFrom(rest, firstShare, COLD_FAILURES);
  if (reached === 0 && effort.failure) throw new SolveError(effort.failure, 'The flow solver');
  if (reached < 1) throw new NoSteadyStateError(reached);
  const fields = Object.fromEntries(names.map((name, k) => [name, jacobian.slice(x, k).slice()]));
  const values = { ...fields, ...lumpedValues(flow, data, responses, fields.velocity) };
  return { state: { levels: [{ time: 0, values }] }, effort };
}

/** Fluid at rest, midway between the given temperatures, and the share of the full flow that is safe to try from there. */
function coldStart({ flow, heat }: Jacobian, data: SteadyData): { rest: TimeLevel['values']; firstShare: number } {
  const { values } = restState(flow.variables, 1).levels[0];
  if (!heat) return { rest: values, firstShare: 1 };
  const { buoyancy } = heat;
  const { name, space } = buoyancy.temperature;
  const temperature = new Float64Array(space.size).fill(NaN);
  data.temperature?.(0, temperature);
  const given = temperature.filter(Number.isFinite).sort();
  const extremes = Float64Array.of(-(given.at(0) ?? Infinity), given.at(-1) ?? -Infinity);
  flow.unknowns.communicator.max(extremes);
  const { value: reference } = buoyancy.reference;
  const [lowest, highest] = extremes[1] > -Infinity ? [-extremes[0], extremes[1]] : [reference, reference];
  const level = (lowest + highest) / 2;
  return {
    rest: { ...values, pressure: hydrostaticPressure(buoyancy, level), [name]: temperature.fill(level) },
    firstShare: Math.min(1, FIRST_RAYLEIGH / rayleighNumber(buoyancy, highest - lowest)),
  };
}
