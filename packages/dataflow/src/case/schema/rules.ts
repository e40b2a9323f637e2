import type { Problem } from '../case-error.js';
import type { Case } from './case.js';
import { isVvh, problemsOfVvh } from './vvh.js';

/** What no single section can see. */
export function* problemsAcrossSections(run: Case): Iterable<Problem> {
  const { time, output } = run;
  yield* problemsOfVvh(run);
  if (run.solver.scalars && !run.tracer && !(run.heat && (time || !(run.heat.rayleigh || run.heat.expansion)))) {
    const message = 'This has no effect without a tracer, or a temperature that is solved for apart from the flow.';
    yield { path: ['solver', 'scalars'], message };
  }
  for (const key of ['every', 'checkpointEvery'] as const) {
    if (!time && !isVvh(run) && output[key])
      yield { path: ['output', key], message: 'This has no effect on steady flow. Remove it, or add "time".' };
  }
}
