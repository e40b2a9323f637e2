import { FactorizationError, SolveError } from '@oseen/linalg';
import { NoSteadyStateError, type TimeLevel } from '@oseen/models';
import { mapValues } from '@oseen/models/internal';
import type { Advance, Model, RunState } from '../../run/model.js';
import { RunError } from '../../run/run-error.js';
import { explained } from '../../stages/solving/transient.js';

export interface SteadySolution extends Partial<Pick<Advance, 'iterations' | 'notices'>> {
  /** For each space, and whatever else the observers need. */
  readonly values: TimeLevel['values'];
}

const REMEDY = 'Check that all formulas are finite, and that the boundary conditions determine the solution.';

/** A run of one step, which owes nothing to the state before it. The first space sets the nodes of the result files. */
export function oneStepModel(spaces: Model['spaces'], solve: () => SteadySolution, remedy = REMEDY): Model {
  const stateOf = (index: number, values: TimeLevel['values']): RunState => ({
    levels: [{ time: 0, values }],
    index,
    memory: {},
  });
  const start = (): RunState =>
    stateOf(
      0,
      mapValues(spaces, ({ size }) => new Float64Array(size)),
    );
  return {
    spaces,
    start,
    adopt: start,
    progress: ({ index }) => index,
    advance() {
      try {
        const { values, iterations = 1, notices } = solve();
        if (!Object.values(values).every((array) => array.every(Number.isFinite)))
          throw new RunError(0, 'The solution is not finite.', remedy);
        return { state: stateOf(1, values), iterations, preparations: [], notices };
      } catch (error) {
        if (!(
          error instanceof SolveError ||
          error instanceof FactorizationError ||
          error instanceof NoSteadyStateError
        ))
          throw explained(error, 0);
        throw new RunError(0, error.message, remedy, { cause: error });
      }
    },
  };
}

/** A model that keeps its whole solution, for the observers and the estimator that run straight after its step. */
export interface Remembering<Solution> extends Model {
  latest(): Solution;
}

export function rememberingModel<Solution>(
  spaces: Model['spaces'],
  solve: () => Solution,
  deliver: (solution: Solution) => SteadySolution,
  remedy?: string,
): Remembering<Solution> {
  let latest: Solution | undefined;
  return { ...oneStepModel(spaces, () => deliver((latest = solve())), remedy), latest: () => (latest ??= solve()) };
}
