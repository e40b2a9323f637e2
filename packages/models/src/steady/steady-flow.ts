import { Arena } from '@oseen/kernels';
import { SolveError } from '@oseen/linalg';
import type { BoundaryData } from '../flow/boundary-data.js';
import { lumpedValues, respondOutlets } from '../flow/outlet-ports.js';
import type { Accuracy, Solver } from '../solving/solver.js';
import type { Level, State } from '../time/history.js';
import { continuation } from './continuation.js';
import type { Jacobian } from './jacobian.js';
import type { Effort } from './newton.js';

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

export interface SteadyFlow {
  /** One level, at t = 0. */
  readonly state: State;
  readonly effort: Effort;
}

const PICARD_STEPS = 6;
/** Newton's last steps are cheap, so it aims well below the tolerance. */
const MARGIN = 0.01;

/**
 * The steady flow with the boundary values of t = 0, from a guess such as the solution of a similar case, or else
 * from rest. Afterwards the equations are those of the solution, so their residual gives its reactions.
 *
 * @throws NoSteadyStateError
 */
export function solveSteady(
  solver: Solver<Jacobian>,
  data: BoundaryData,
  { tolerance, maxIterations }: Accuracy,
  guess?: Level['values'],
): SteadyFlow {
  const jacobian = solver.equations;
  const { flow } = jacobian;
  const { variables } = flow;
  variables.time.value = variables.inverseStep.value = variables.alpha.value = 0;
  variables.history.values.fill(0);
  const responses = respondOutlets(flow, data, 0, () => 0);
  const names = ['velocity', 'pressure'];

  using arena = new Arena();
  const [origin, target, x] = [0, 1, 2].map(() => arena.f64(jacobian.load.length));
  const effort: Effort = { steps: 0, iterations: 0, preparations: [] };
  const followFrom = (start: Level['values'], failures: number): number => {
    names.forEach((name, k) =>
      name in start ? jacobian.slice(origin, k).set(start[name]) : jacobian.slice(origin, k).fill(0),
    );
    jacobian.unknowns.conform(origin);
    target.set(origin);
    flow.impose(data, 0, jacobian.slice(target, 0));
    const options = { aim: MARGIN * tolerance, tolerance, maxIterations, picardSteps: PICARD_STEPS };
    return continuation(solver, { origin, target, firstShare: 1, failures }, x, options, effort);
  };

  const warm = guess?.velocity.some((value) => value !== 0) && followFrom(guess, 3) === 1;
  const reached = warm ? 1 : followFrom({}, 12);
  if (reached === 0 && effort.failure) throw new SolveError(effort.failure, 'The flow solver');
  if (reached < 1) throw new NoSteadyStateError(reached);
  const fields = Object.fromEntries(names.map((name, k) => [name, jacobian.slice(x, k).slice()]));
  const values = { ...fields, ...lumpedValues(flow, data, responses, fields.velocity) };
  return { state: { levels: [{ time: 0, values }] }, effort };
}
