import { Arena } from '@oseen/kernels';
import { bordered, condensed, dot, lu, norm, type Inverse, type Matrix } from '@oseen/linalg';
import { Assembler } from '../assembly/assembler.js';
import { CompiledForm } from '../assembly/compiled-form.js';
import { interpolate, type Interpolable } from '../evaluation/interpolate.js';
import type { Form } from '../language/term.js';
import { Field } from '../language/terminals.js';
import { facetNodes, type FunctionSpace } from '../spaces/function-space.js';
import { LinearSystem } from './linear-system.js';
import { ownUnknowns } from './own-unknowns.js';
import { ReducedSystem } from './reduced-system.js';
import { Unknowns } from './unknowns.js';

/** A space's function equals `value` on some facets. Where conditions meet, the later one holds. */
export interface DirichletCondition {
  readonly space: FunctionSpace;
  readonly facets: Int32Array;
  readonly value: Interpolable;
}

export interface DirectSolveOptions {
  /** A linear form that a multiplier makes vanish on the solution: `[q]` for a pressure of zero mean. */
  readonly vanishing?: Form;
  /** Spaces whose unknowns are eliminated cell by cell before the factorisation, where one cell alone has them. */
  readonly condense?: readonly FunctionSpace[];
}

/**
 * Solves the linear equation `form = 0` once, by sparse LU, and gives a field for each space. To solve many times or
 * by iteration, keep a `ReducedSystem` instead.
 */
export function solve(
  form: Form,
  spaces: readonly FunctionSpace[],
  conditions: readonly DirichletCondition[] = [],
  { vanishing, condense }: DirectSolveOptions = {},
): Field[] {
  using arena = new Arena();
  const assembler = arena.own(new Assembler(spaces[0].mesh));
  const systemOf = (terms: Form): LinearSystem =>
    arena.own(new LinearSystem(spaces, [arena.own(new CompiledForm(assembler, terms))]));
  const system = systemOf(form);
  const x = arena.f64(system.size);
  if (conditions.some(({ space }) => !spaces.includes(space))) {
    throw new RangeError('A Dirichlet condition is on a space that is not solved for.');
  }
  const constraints = spaces.map((space, k) => {
    const own = conditions.filter((condition) => condition.space === space);
    for (const { value, facets } of own) interpolate(space, value, { facets, into: system.slice(x, k) });
    return { fixed: Int32Array.from(own.flatMap(({ facets }) => [...facetNodes(space, facets)])) };
  });
  const unknowns = arena.own(new Unknowns(assembler, spaces, constraints));
  const reduced = arena.own(new ReducedSystem(system, unknowns));
  reduced.update();

  const invert = (matrix: Matrix): Inverse =>
    condense ? condensed(matrix, ownUnknowns(unknowns, condense), lu) : lu(matrix);
  const border = vanishing && arena.f64(unknowns.size);
  if (vanishing && border) {
    const functional = systemOf(vanishing);
    functional.update();
    unknowns.restrict(functional.rightHandSide, border);
    if (norm(border) === 0 || dot(functional.rightHandSide, x) !== 0)
      throw new RangeError('The vanishing form must test a space that has unknowns and no Dirichlet condition.');
  }

  const [residual, b, correction] = [arena.f64(system.size), arena.f64(unknowns.size), arena.f64(unknowns.size)];
  system.residual(x, residual);
  unknowns.restrict(residual, b);
  arena.own(border ? bordered(reduced.matrix, border, invert) : invert(reduced.matrix)).apply(b, correction);
  unknowns.correct(correction, x);
  if (!x.every(Number.isFinite))
    throw new RangeError('The solution is not finite. Look for NaN in the data of the form.');
  return spaces.map((space, k) => new Field(space, system.slice(x, k).slice()));
}
