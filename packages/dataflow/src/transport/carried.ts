import type { FunctionSpace } from '@oseen/fem';
import type { ScalarData, ScalarEquations, ScalarSolution, Solver } from '@oseen/models';
import type { ScalarName } from '../case/schema/transport.js';
import type { StageContext } from '../graph/stage.js';
import type { Advance } from '../run/model.js';
import { scalarDataStages, scalarSolverStages, scalarsOf } from './scalars.js';
import { scalarSpaceStages } from './variables.js';

export const scalarSpaces = (context: StageContext): Record<string, FunctionSpace> =>
  Object.fromEntries(scalarsOf(context).map((name) => [name, context.use(scalarSpaceStages[name]).space]));

export type SolvedScalars = readonly (ScalarSolution & { readonly name: string })[];

/** For scalars that are each solved for alone: a function that solves them all in one way. */
export function scalarSolves(
  { use }: StageContext,
  names: readonly ScalarName[],
): (solve: (solver: Solver<ScalarEquations>, data: ScalarData) => ScalarSolution) => SolvedScalars {
  const scalars = names.map((name) => ({
    name,
    solver: use(scalarSolverStages[name]),
    data: use(scalarDataStages[name]),
  }));
  return (solve) => scalars.map(({ name, solver, data }) => ({ name, ...solve(solver, data) }));
}

/** Adds scalars to the newest level of a flow, and their work to its own. */
export function withScalars({ state, iterations, preparations }: Advance, scalars: SolvedScalars): Advance {
  const [{ time, values }, ...past] = state.levels;
  const added = Object.fromEntries(scalars.map(({ name, values }) => [name, values]));
  return {
    state: { ...state, levels: [{ time, values: { ...values, ...added } }, ...past] },
    iterations: scalars.reduce((sum, { solve }) => sum + solve.iterations, iterations),
    preparations: [
      ...scalars.flatMap(({ name, solve }) =>
        solve.preparations.map((done) => ({ ...done, preconditioner: `${done.preconditioner} of the ${name}` })),
      ),
      ...preparations,
    ],
  };
}
