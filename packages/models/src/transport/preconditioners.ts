import { lu } from '@oseen/linalg';
import type { Candidate } from '@oseen/preconditioners';
import { schwarzOverRanks } from '@oseen/preconditioners/internal';
import { affordableLu } from '../preconditioning/affordable-lu.js';
import { factoring } from '../preconditioning/factoring.js';
import { FIELD_METHODS } from '../preconditioning/field-methods.js';
import { buildChoice, checkChoice, nameOf, type Choice } from '../preconditioning/methods.js';
import type { ScalarEquations } from './equations.js';

/** Up to this work for each unknown, one steady solve is quicker by LU than by multigrid. */
const LU_FLOPS = 2e5;

/** What a scalar takes if only the flow's preconditioner was chosen. */
export const scalarChoiceBeside = (flow: Choice): Choice =>
  ['auto', 'multigrid', 'direct'].find((name) => name === nameOf(flow)) ?? 'ilu0';

/** The preconditioners to try on a scalar: the choice, and then the sturdier ones. `auto` is for a steady one. */
export function scalarPreconditioners(equations: ScalarEquations, choice: Choice, refinements = 0): Candidate[] {
  const exact = factoring('direct', 30, equations, lu);
  if (choice === 'auto') {
    const cheap = affordableLu(equations, LU_FLOPS);
    return cheap ? [cheap, exact] : scalarPreconditioners(equations, 'multigrid', refinements);
  }
  const [[matrix], [free]] = [equations.reduced.partsOf(0, 0), equations.unknowns.free];
  checkChoice(FIELD_METHODS, choice, { mesh: free.space.mesh, role: 'scalars' });
  const name = nameOf(choice);
  if (name === 'direct') return [exact];
  const build = () =>
    schwarzOverRanks(free.halo, () => buildChoice(FIELD_METHODS, choice, { matrix, free, refinements, equations }));
  return name === 'ilu0'
    ? [{ name, costs: { refresh: 5, rebuild: Infinity }, build }, exact]
    : [{ name, build }, ...scalarPreconditioners(equations, 'ilu0')];
}
