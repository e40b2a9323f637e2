import { Assembler } from '../assembly/assembler.js';
import { CompiledForm } from '../assembly/compiled-form.js';
import { interpolate, type Interpolable } from '../evaluation/interpolate.js';
import type { Form } from '../language/term.js';
import type { Field } from '../language/terminals.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { LinearProblem, type DirectSolveOptions } from './linear-problem.js';

/** A space's function equals `value` on some facets. Where conditions meet, the later one holds. */
export interface DirichletCondition {
  readonly space: FunctionSpace;
  readonly facets: Int32Array;
  readonly value: Interpolable;
}

/** A space's values that are zero but on the facets of the conditions. */
export function boundaryValues(
  space: FunctionSpace,
  conditions: readonly Omit<DirichletCondition, 'space'>[],
): Float64Array {
  const into = new Float64Array(space.size);
  for (const { value, facets } of conditions) interpolate(space, value, { facets, into });
  return into;
}

/**
 * Solves the linear equation `form = 0` once, by sparse LU, and gives a field for each space. To solve many times or
 * by iteration, keep a `LinearProblem` instead.
 */
export function solve(
  form: Form,
  spaces: readonly FunctionSpace[],
  conditions: readonly DirichletCondition[] = [],
  options: DirectSolveOptions = {},
): Field[] {
  using assembler = new Assembler(spaces[0].mesh);
  using compiled = new CompiledForm(assembler, form);
  using problem = new LinearProblem(spaces, [compiled], { ...options, fixed: conditions });
  return problem.solve(
    spaces.map((space) =>
      boundaryValues(
        space,
        conditions.filter((on) => on.space === space),
      ),
    ),
  );
}
