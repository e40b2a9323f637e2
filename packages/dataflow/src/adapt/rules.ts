import type { CaseProblem } from '../case/case-error.js';
import type { Case } from '../case/schema/case.js';
import { suggest } from '../case/suggest.js';
import { differences } from '../graph/difference.js';
import type { Method } from '../methods/method.js';
import { cannotUse } from '../methods/scope.js';

/** `adapt.estimator`, or its default. */
export const estimatorName = ({ estimators = {} }: Method, { adapt }: Case): string =>
  adapt?.estimator ?? (adapt?.goal && 'goal' in estimators ? 'goal' : Object.keys(estimators)[0]);

export function* problemsOfAdapt(method: Method, run: Case): Iterable<CaseProblem> {
  if (!run.adapt) return;
  const [names, name] = [Object.keys(method.estimators ?? {}), estimatorName(method, run)];
  const at = (key: string, message: string): CaseProblem => ({ path: ['adapt', key], message });
  if (names.length === 0) return yield cannotUse(method, ['adapt']);
  if (!names.includes(name))
    yield at('estimator', `There is no estimator "${name.slice(0, 80)}". ${suggest(name, names, 'The choices are')}`);
  else if (name === 'goal' && !run.adapt.goal)
    yield at('goal', 'This key is missing. Name the output, as in { pressureDrop: [inlet, outlet] }.');
  else if (name !== 'goal' && run.adapt.goal)
    yield at('goal', `This has no effect with the estimator ${name}. Remove one of the two.`);
  if (run.mesh.split)
    yield { path: ['mesh', 'split'], message: 'Bisection does not keep this. Remove it, or remove "adapt".' };
  const periodic = Object.keys(run.boundaries).find((key) => run.boundaries[key].type === 'periodic');
  if (periodic !== undefined) {
    const message = 'Local refinement does not keep periodic boundaries alike. Use mesh.refine instead of "adapt".';
    yield { path: ['boundaries', periodic], message };
  }
}

/**
 * Whether a run that carries on after a change keeps its grid. Steady flow does so only where a new run would pass
 * through the same levels, so that its results do not depend on the cases before it.
 */
export function keepsGrid(before: Case, next: Case): boolean {
  if (!before.adapt || !next.adapt || before.discretization.method !== next.discretization.method) return false;
  if (before.time && next.time) return before.units === next.units;
  const harmless = /^(output\b|solver\b|adapt\.(tolerance|maxUnknowns)$)/;
  return (
    differences(before, next).every((key) => harmless.test(key)) &&
    (next.adapt.tolerance ?? 0) <= (before.adapt.tolerance ?? 0) &&
    next.adapt.maxUnknowns >= before.adapt.maxUnknowns
  );
}
