import { Arena } from '@oseen/kernels';
import { addMatrices, type SparseMatrix } from '@oseen/linalg';
import { FormError, type Expression } from '../language/expression.js';
import { quadratureDegree, termsOf, weighted, type Form } from '../language/term.js';
import { testFunction, trialFunction } from '../language/terminals.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { LinearSystem } from '../systems/linear-system.js';
import { Assembler } from './assembler.js';
import { CompiledForm } from './compiled-form.js';
import { compileIntegral } from './compiled-integral.js';
import { TensorStore } from './tensor-store.js';

function assembled(arena: Arena, spaces: FunctionSpace[], form: Form, shared?: Assembler): LinearSystem {
  const assembler = shared ?? arena.own(new Assembler(spaces[0].mesh));
  const system = arena.own(new LinearSystem([...new Set(spaces)], [arena.own(new CompiledForm(assembler, form))]));
  system.update();
  return system;
}

/**
 * The matrix of a bilinear form, with a row for each test function. The caller owns it.
 *
 * @example
 * using stiffness = assembleMatrix(V, V, (u, v) => [inner(grad(u), grad(v))]);
 */
export function assembleMatrix(
  trial: FunctionSpace,
  test: FunctionSpace,
  form: (u: Expression, v: Expression) => Form,
  assembler?: Assembler,
): SparseMatrix {
  using arena = new Arena();
  const { parts } = assembled(arena, [trial, test], form(trialFunction(trial), testFunction(test)), assembler);
  if (parts.length === 0) throw new FormError('The form has no term with both a trial and a test function.');
  return addMatrices(parts.map(({ matrix }) => matrix));
}

/** A linear form's value for each test function. */
export function assembleVector(
  test: FunctionSpace,
  form: (v: Expression) => Form,
  assembler?: Assembler,
): Float64Array {
  using arena = new Arena();
  const { rightHandSide } = assembled(arena, [test], form(testFunction(test)), assembler);
  const values = new Float64Array(test.size);
  for (let i = 0; i < values.length; i++) values[i] -= rightHandSide[i];
  return values;
}

/** The diagonal of a bilinear form's matrix, which is never stored. */
export function assembleDiagonal(
  space: FunctionSpace,
  form: (u: Expression, v: Expression) => Form,
  shared?: Assembler,
): Float64Array {
  using arena = new Arena();
  const assembler = shared ?? arena.own(new Assembler(space.mesh));
  const store = arena.own(new TensorStore(assembler));
  for (const term of termsOf(form(trialFunction(space), testFunction(space)))) {
    const integrands = [{ name: term.name, integrand: weighted(term) }];
    arena
      .own(compileIntegral(assembler, integrands, term, quadratureDegree(term.integrand, term), 'diagonal'))
      .addTo(store);
  }
  return store.vector(space).slice();
}
