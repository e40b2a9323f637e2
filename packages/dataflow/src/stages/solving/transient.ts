import { facetNodes } from '@oseen/fem';
import { FactorizationError, SolveError } from '@oseen/linalg';
import { NetFluxError, restState, stepFlow, stepScalar } from '@oseen/models';
import { CaseError } from '../../case/case-error.js';
import { endOf } from '../../case/schema/time.js';
import { stage } from '../../graph/stage.js';
import { blowUpGuard, STABILITY_ADVICE } from '../../run/blow-up.js';
import type { Advance, Model, RunState } from '../../run/model.js';
import { RunError } from '../../run/run-error.js';
import { hasEnded } from '../../run/schedule.js';
import { controlledStep } from '../../run/step-control.js';
import { scalarSolves, scalarSpaces, withScalars } from '../../transport/carried.js';
import { initialScalarsStage, scalarsOf } from '../../transport/scalars.js';
import { boundariesWith, givesVelocity, joinFacets } from '../boundaries/boundaries.js';
import { boundaryDataStage } from '../boundaries/boundary-data.js';
import { spacesStage } from '../equations/discretization.js';
import { initialStage } from './initial.js';
import { scheduleStage } from './schedule.js';
import { solverStage, stepAccuracy } from './solver.js';

const guardStage = stage('blow-up guard', (context) => {
  const variables = context.use(spacesStage);
  return blowUpGuard(variables, facetNodes(variables.velocity, joinFacets(boundariesWith(context, givesVelocity))));
});

/** An error of the numerical packages, in the words of the case. */
export function explained(error: unknown, time: number): unknown {
  if (error instanceof NetFluxError) return CaseError.at(['boundaries'], error.message);
  if (!(error instanceof SolveError || error instanceof FactorizationError)) return error;
  return new RunError(time, error.message, `The flow may have blown up. ${STABILITY_ADVICE}`, { cause: error });
}

export const transientStage = stage<Model>('time stepping', (context) => {
  const { read, use } = context;
  const schedule = use(scheduleStage);
  const accuracy = read(({ solver: { tolerance, maxIterations } }) => ({ tolerance, maxIterations }));
  const flowAccuracy = read(stepAccuracy);
  const [variables, data, solver, guard] = [
    use(spacesStage),
    use(boundaryDataStage),
    use(solverStage),
    use(guardStage),
  ];
  const [initial, complete] = [use(initialStage), use(initialScalarsStage)];
  const scalars = scalarsOf(context);
  const solveScalars = scalarSolves(context, scalars);
  const evolving = { velocity: variables.velocity, ...scalarSpaces(context) };

  const stepTo = (state: RunState, time: number): Advance => {
    try {
      const carried = solveScalars((solver, data) => stepScalar(solver, data, state, time, accuracy));
      const { state: next, solve } = stepFlow(solver, data, state, time, flowAccuracy);
      return withScalars({ ...solve, state: guard({ ...state, ...next, index: state.index + 1 }) }, carried);
    } catch (error) {
      throw explained(error, time);
    }
  };

  return {
    spaces: { velocity: variables.velocity, pressure: variables.pressure, ...scalarSpaces(context) },
    equations: solver.equations,
    start: () => complete({ ...initial(restState(variables, schedule.step)), index: 0, memory: {} }),
    adopt: complete,
    progress: ({ levels: [{ time }] }) => (hasEnded(schedule, time) ? 1 : time / endOf(schedule)),
    advance: (state) => controlledStep(schedule, evolving, stepTo, state),
  };
});
