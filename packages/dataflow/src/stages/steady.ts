import { FactorisationError, SolveError } from '@oseen/linalg';
import { Jacobian, NoSteadyStateError, restState, Solver, solveSteady, steadyPreconditioners } from '@oseen/models';
import { automaticReuse, fixedInterval } from '@oseen/preconditioners';
import { stage } from '../graph/stage.js';
import type { Model } from '../run/model.js';
import { RunError } from '../run/run-error.js';
import { boundaryDataStage } from './boundary-data.js';
import { spacesStage } from './discretization.js';
import { initialStage } from './initial.js';
import { pressureLaplacianStage, systemStage } from './solver.js';
import { explained } from './transient.js';

const jacobianStage = stage<Jacobian>('Newton terms', ({ use, own }) => own(new Jacobian(use(systemStage))));

const newtonSolverStage = stage<Solver<Jacobian>>('Newton solver', ({ read, use, own, follow }) => {
  const { preconditioner, ilu2, reuse } = read(({ solver: { preconditioner, ilu2, reuse } }) => ({
    preconditioner,
    ilu2,
    reuse,
  }));
  const jacobian = use(jacobianStage);
  const candidates = steadyPreconditioners(jacobian, preconditioner, () => use(pressureLaplacianStage), ilu2);
  const solver = own(new Solver(jacobian, candidates, reuse === 'auto' ? automaticReuse() : fixedInterval(reuse)));
  follow(
    ({ fluid, discretization }) => [fluid, discretization],
    () => solver.preconditioner.outdate('the fluid or the stabilization changed'),
  );
  return solver;
});

function explainedSteady(error: unknown): unknown {
  if (error instanceof NoSteadyStateError) {
    const remedy =
      'The flow may be unsteady: add "time" for a transient run. Otherwise try a finer mesh, and check the units.';
    return new RunError(0, error.message, remedy, { cause: error });
  }
  if (!(error instanceof SolveError || error instanceof FactorisationError)) return explained(error, 0);
  const remedy = 'Check that the boundaries hold the fluid in place, or add "time" for a transient run.';
  return new RunError(0, error.message, remedy, { cause: error });
}

/** Steady flow is a run of one step. The state before it is the first guess. */
export const steadyStage = stage<Model>('steady solve', ({ read, use }) => {
  const accuracy = read(({ solver: { tolerance, maxIterations } }) => ({ tolerance, maxIterations }));
  const [variables, data, solver] = [use(spacesStage), use(boundaryDataStage), use(newtonSolverStage)];
  const initial = use(initialStage);
  const adopt: Model['adopt'] = ({ levels: [{ values }] }) => ({ levels: [{ time: 0, values }], index: 0, memory: {} });
  return {
    spaces: { velocity: variables.velocity, pressure: variables.pressure },
    start: () => adopt({ ...initial(restState(variables, 1)), index: 0, memory: {} }),
    adopt,
    equations: solver.equations.flow,
    progress: ({ index }) => index,
    advance({ levels: [guess] }) {
      try {
        const { state, effort } = solveSteady(solver, data, accuracy, guess.values);
        return { ...effort, state: { ...state, index: 1, memory: {} } };
      } catch (error) {
        throw explainedSteady(error);
      }
    },
  };
});
