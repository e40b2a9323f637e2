import { problemsOfAdapt } from '../../adapt/rules.js';
import { problemsOfMethod } from '../../methods/scope.js';
import { methodOf } from '../../methods/table.js';
import type { CaseProblem } from '../case-error.js';
import type { Case } from './case.js';

/** What no single section can see. */
export function* problemsAcrossSections(run: Case): Iterable<CaseProblem> {
  const { time } = run;
  yield* problemsOfMethod(methodOf(run), run);
  yield* problemsOfAdapt(methodOf(run), run);
  if (run.solver.scalars && !run.tracer && !(run.heat && (time || !(run.heat.rayleigh || run.heat.expansion)))) {
    const message = 'This has no effect without a tracer, or a temperature that is solved for apart from the flow.';
    yield { path: ['solver', 'scalars'], message };
  }
}
