import type { Choice } from '@oseen/models';
import { hasBlockMethods, nameOf } from '@oseen/models/internal';
import type { CaseProblem, KeyPath } from '../case/case-error.js';
import type { Case } from '../case/schema/case.js';

/** These tie nodes together, or block directions, by what a process sees of the whole boundary. */
const BOUNDARIES = ['slip', 'symmetry', 'periodic'];
/** These reach beyond one layer of ghost cells. */
const STABILIZATIONS = ['edge-residual', 'pressure-gradient-projection'];
/** The words of a preconditioner's choice that hold on many processes. A factorisation or a cycle is then a subdomain's solver. */
const SOLVER_WORDS = [
  ...['auto', 'block', 'multigrid', 'amg', 'ilu0', 'ilu2', 'incomplete-cholesky', 'direct'],
  ...['convection-diffusion', 'weighted-mass', 'lumped-mass', 'mass', 'gmres', 'bicgstab', 'gauss-seidel', 'V', 'W'],
];

const refusal = (path: KeyPath, what: string, wayOut: string): CaseProblem => ({
  path,
  message: `${what} cannot run on several processes. ${wayOut}, or run on one.`,
});

function* problemsOfChoice(choice: Choice, path: KeyPath): Iterable<CaseProblem> {
  if (path.at(-1) === 'pressure') return yield refusal(path, "A choice of the pressure's solver", 'Remove it');
  if (!SOLVER_WORDS.includes(nameOf(choice)))
    return yield refusal(path, `"${nameOf(choice)}"`, 'Leave the choice to Oseen');
  for (const [key, part] of typeof choice === 'string' ? [] : Object.entries(choice))
    if (key !== 'method' && part !== undefined && typeof part !== 'number')
      yield* problemsOfChoice(part, [...path, key]);
}

/** What keeps a case from running on several processes. */
export function* problemsOnManyProcesses({ discretization, adapt, boundaries, solver }: Case): Iterable<CaseProblem> {
  const { method, elements, stabilization = 'none' } = discretization;
  if (method || !elements)
    return yield refusal(['discretization', 'method'], `The method ${method}`, 'Leave it out for finite elements');
  if (adapt) yield refusal(['adapt'], 'Adaptation', 'Give a mesh that is adapted already');
  if (!hasBlockMethods(elements))
    yield refusal(['discretization', 'elements'], elements, 'Choose a continuous velocity and pressure, such as P2-P1');
  if (STABILIZATIONS.includes(nameOf(stabilization)))
    yield refusal(['discretization', 'stabilization'], nameOf(stabilization), 'Choose another');
  for (const [key, { type }] of Object.entries(boundaries))
    if (BOUNDARIES.includes(type))
      yield refusal(['boundaries', key, 'type'], `A ${type} boundary`, 'Choose another type');
  for (const key of ['preconditioner', 'scalars'] as const)
    yield* problemsOfChoice(solver[key] ?? 'auto', ['solver', key]);
}
