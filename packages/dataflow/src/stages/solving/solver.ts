import { Solver, type Accuracy, type FlowEquations } from '@oseen/models';
import { automaticReuse, fixedInterval, type ReusePolicy } from '@oseen/preconditioners';
import type { Case } from '../../case/schema/case.js';
import { viscosityRange } from '../../case/schema/fluid.js';
import { stage, type StageContext } from '../../graph/stage.js';
import { candidatesStage } from './preconditioners.js';
import { systemStage } from '../equations/system.js';

/** Rounding errors leave about this much of a weighted residual. */
const TIGHTEST = 1e-13;

/**
 * The accuracy of a time step's solve. A stiff zone's rigid motion counts for much in the weighted solution and for little
 * in the weighted residual, so an error in it would pass unseen unless the tolerance falls with the viscosities' ratio.
 */
export function stepAccuracy({ fluid, solver: { tolerance, maxIterations } }: Case): Accuracy {
  const { least, largest } = viscosityRange(fluid);
  return { tolerance: Math.max(tolerance * (least / largest), Math.min(tolerance, TIGHTEST)), maxIterations };
}

export function reusePolicyOf({ read }: StageContext): ReusePolicy {
  const reuse = read(({ solver }) => solver.reuse);
  return reuse === 'auto' ? automaticReuse() : fixedInterval(reuse);
}

export const solverStage = stage<Solver<FlowEquations>>('solver', (context) => {
  const { use, own, follow } = context;
  const solver = own(new Solver(use(systemStage), use(candidatesStage), reusePolicyOf(context)));
  follow(
    ({ fluid, time, discretization }) => [fluid, time?.step, discretization],
    () => solver.preconditioner.outdate('the fluid, the step or the stabilization changed'),
  );
  return solver;
});
