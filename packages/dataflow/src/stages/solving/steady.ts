import { FactorizationError, SolveError } from '@oseen/linalg';
import {
  Jacobian,
  NoSteadyStateError,
  restState,
  Solver,
  solveSteady,
  solveSteadyScalar,
  steadyPreconditioners,
} from '@oseen/models';
import { stage } from '../../graph/stage.js';
import type { Model } from '../../run/model.js';
import { RunError } from '../../run/run-error.js';
import { scalarSolves, scalarSpaces, withScalars } from '../../transport/carried.js';
import { initialScalarsStage, scalarDataStages, scalarsOf, scalarSystemStages } from '../../transport/scalars.js';
import { buoyancyStage } from '../../transport/variables.js';
import { boundaryDataStage } from '../boundaries/boundary-data.js';
import { spacesStage } from '../equations/discretization.js';
import { initialStage } from './initial.js';
import { chosen, pressureLaplacianStage } from './preconditioners.js';
import { reusePolicyOf } from './solver.js';
import { systemStage } from '../equations/system.js';
import { explained } from './transient.js';

const jacobianStage = stage<Jacobian>('Newton terms', ({ use, own }) => {
  const buoyancy = use(buoyancyStage);
  return own(new Jacobian(use(systemStage), buoyancy && { buoyancy, equations: use(scalarSystemStages.temperature) }));
});

const newtonSolverStage = stage<Solver<Jacobian>>('Newton solver', (context) => {
  const { read, use, own, follow } = context;
  const choice = read(({ solver }) => solver.preconditioner);
  const jacobian = use(jacobianStage);
  const candidates = chosen(context, 'preconditioner', (refinements) =>
    steadyPreconditioners(jacobian, choice, () => use(pressureLaplacianStage), refinements),
  );
  const solver = own(new Solver(jacobian, candidates, reusePolicyOf(context)));
  follow(
    ({ fluid, heat, discretization }) => [fluid, heat, discretization],
    () => solver.preconditioner.outdate('the fluid, the heat or the stabilization changed'),
  );
  return solver;
});

function explainedSteady(error: unknown): unknown {
  if (error instanceof NoSteadyStateError) {
    const remedy =
      'The flow may be unsteady: add "time" for a transient run. Otherwise try a finer mesh, and check the units.';
    return new RunError(0, error.message, remedy, { cause: error });
  }
  if (!(error instanceof SolveError || error instanceof FactorizationError)) return explained(error, 0);
  const remedy =
    'Check that all formulas are finite, and that the boundaries hold the fluid in place. Otherwise add "time" for a ' +
    'transient run.';
  return new RunError(0, error.message, remedy, { cause: error });
}

/** Steady flow is a run of one step. The state before it is the first guess. */
export const steadyStage = stage<Model>('steady solve', (context) => {
  const { read, use } = context;
  const accuracy = read(({ solver: { tolerance, maxIterations } }) => ({ tolerance, maxIterations }));
  const [variables, solver] = [use(spacesStage), use(newtonSolverStage)];
  const { heat } = solver.equations;
  const data = { ...use(boundaryDataStage), temperature: heat && use(scalarDataStages.temperature) };
  const solvePassive = scalarSolves(
    context,
    scalarsOf(context).filter((name) => !heat || name !== 'temperature'),
  );
  const [initial, complete] = [use(initialStage), use(initialScalarsStage)];
  const adopt: Model['adopt'] = ({ levels: [{ values }] }) =>
    complete({ levels: [{ time: 0, values }], index: 0, memory: {} });
  return {
    spaces: { velocity: variables.velocity, pressure: variables.pressure, ...scalarSpaces(context) },
    start: () => adopt({ ...initial(restState(variables, 1)), index: 0, memory: {} }),
    adopt,
    equations: solver.equations.flow,
    progress: ({ index }) => index,
    advance({ levels: [guess] }) {
      try {
        const { state, effort } = solveSteady(solver, data, accuracy, guess.values);
        const { velocity } = state.levels[0].values;
        const carried = solvePassive((solver, data) => solveSteadyScalar(solver, data, velocity, accuracy));
        return withScalars({ ...effort, state: { ...state, index: 1, memory: {} } }, carried);
      } catch (error) {
        throw explainedSteady(error);
      }
    },
  };
});
