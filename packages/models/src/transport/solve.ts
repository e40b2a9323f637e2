import { haloOf } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { SolveError } from '@oseen/linalg';
import type { ManagedSolve } from '@oseen/preconditioners';
import type { Accuracy, Solver } from '../solving/solver.js';
import { differentiate, extrapolate, historyOf, type State } from '../time/history.js';
import type { ScalarData, ScalarEquations } from './equations.js';
import { spreadOf } from './spread.js';

/** The new nodal values of a scalar, and how its solve went. */
export interface ScalarSolution {
  readonly values: Float64Array;
  readonly solve: ManagedSolve;
}

/** A scalar is cheap beside its flow, and small disturbances of it can decide the flow, so it is solved closer. */
const MARGIN = 0.01;

/**
 * One BDF2 step of a scalar to `time`, with the wind extrapolated from the state's last two levels. A flow step that
 * follows reads the result in the scalar's field, and so stays second order.
 */
export function stepScalar(
  solver: Solver<ScalarEquations>,
  data: ScalarData,
  state: State,
  time: number,
  accuracy: Accuracy,
): ScalarSolution {
  const { name, flow, alpha, history, field } = solver.equations.variables;
  flow.time.value = time;
  extrapolate(historyOf(state, 'velocity', 2), time, flow.wind.values);
  alpha.value = differentiate(state, name, time, history.values);
  extrapolate(historyOf(state, name), time, field.values);
  data(time, field.values);
  solver.equations.update();
  return improve(solver, { ...accuracy, tolerance: MARGIN * accuracy.tolerance });
}

/** The steady scalar that a velocity carries, with the boundary values of t = 0. */
export function solveSteadyScalar(
  solver: Solver<ScalarEquations>,
  data: ScalarData,
  velocity: Float64Array,
  accuracy: Accuracy,
): ScalarSolution {
  const { flow, alpha, history, field } = solver.equations.variables;
  flow.time.value = alpha.value = 0;
  flow.wind.values.set(velocity);
  history.values.fill(0);
  data(0, field.values.fill(0));
  solver.equations.update();
  solver.preconditioner.outdate('the flow is new');
  // The first solve finds the scalar's level, and the second is measured by its spread.
  const { solve: rough } = improve(solver, accuracy);
  const { values, solve } = improve(solver, {
    ...accuracy,
    tolerance: MARGIN ** 2 * accuracy.tolerance,
    reduction: 1e-5,
  });
  const preparations = [...rough.preparations, ...solve.preparations];
  return { values, solve: { ...solve, iterations: rough.iterations + solve.iterations, preparations } };
}

/** Corrects the guess in the scalar's field. */
function improve(
  solver: Solver<ScalarEquations>,
  { tolerance, reduction = tolerance, maxIterations }: Accuracy,
): ScalarSolution {
  const { name, field } = solver.equations.variables;
  using arena = new Arena();
  const x = arena.copy(field.values);
  const halo = haloOf(field.space);
  const solve = solver.solve(x, {
    tolerance: (tolerance * spreadOf(x, halo)) / halo.norm(x) || 0,
    reduction,
    maxIterations,
  });
  if (!solve.report.converged) throw new SolveError(solve.report, `The solver of the ${name}`);
  field.values.set(x);
  return { values: x.slice(), solve };
}
