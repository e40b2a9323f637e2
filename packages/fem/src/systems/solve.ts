import { Arena } from '@oseen/kernels';
import { lu } from '@oseen/linalg';
import { Assembler } from '../assembly/assembler.js';
import { CompiledForm } from '../assembly/compiled-form.js';
import { interpolate, type Interpolable } from '../evaluation/interpolate.js';
import type { Form } from '../language/term.js';
import { Field } from '../language/terminals.js';
import { facetNodes, type FunctionSpace } from '../spaces/function-space.js';
import { LinearSystem } from './linear-system.js';
import { ReducedSystem } from './reduced-system.js';
import { Unknowns } from './unknowns.js';

/** A space's function equals `value` on some facets. Where conditions meet, the later one holds. */
export interface DirichletCondition {
  readonly space: FunctionSpace;
  readonly facets: Int32Array;
  readonly value: Interpolable;
}

/**
 * Solves the linear equation `form = 0` once, by sparse LU, and gives a field for each space. To solve many times or
 * by iteration, keep a `ReducedSystem` instead.
 */
export function solve(
  form: Form,
  spaces: readonly FunctionSpace[],
  conditions: readonly DirichletCondition[] = [],
): Field[] {
  using arena = new Arena();
  const assembler = arena.own(new Assembler(spaces[0].mesh));
  const system = arena.own(new LinearSystem(spaces, [arena.own(new CompiledForm(assembler, form))]));
  const x = arena.f64(system.size);
  if (conditions.some(({ space }) => !spaces.includes(space))) {
    throw new RangeError('A Dirichlet condition is on a space that is not solved for.');
  }
  const constraints = spaces.map((space, k) => {
    const fixed = conditions.flatMap((condition) => {
      if (condition.space !== space) return [];
      const nodes = facetNodes(space, condition.facets);
      interpolate(space, condition.value, { nodes, into: system.slice(x, k) });
      return [...nodes];
    });
    return { fixed: Int32Array.from(fixed) };
  });
  const unknowns = arena.own(new Unknowns(assembler, spaces, constraints));
  const reduced = arena.own(new ReducedSystem(system, unknowns));
  reduced.update();

  const [residual, b, correction] = [arena.f64(system.size), arena.f64(unknowns.size), arena.f64(unknowns.size)];
  system.residual(x, residual);
  unknowns.restrict(residual, b);
  arena.own(lu(reduced.matrix)).apply(b, correction);
  unknowns.correct(correction, x);
  if (!x.every(Number.isFinite))
    throw new RangeError('The solution is not finite. Look for NaN in the data of the form.');
  return spaces.map((space, k) => new Field(space, system.slice(x, k).slice()));
}
