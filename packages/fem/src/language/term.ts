import type { QuadratureRule } from '../quadrature/simplex-rules.js';
import type { FunctionSpace } from '../spaces/function-space.js';
import { atomsOf, degreeOf } from './calculus.js';
import { coordinateField } from './cell-geometry.js';
import { derived, Expression, scalarOf } from './expression.js';
import { isGlobal, multiply, ONE, ZERO, type Scalar } from './scalar.js';

/** Where to integrate: over all cells by default, or over some cells, or over some facets. */
export interface Domain {
  readonly cells?: Int32Array;
  /** Each is seen from its own cell: `interiorFacets` has one side of each, and `cellBoundaries` both. */
  readonly facets?: Int32Array;
  /** A rule of your own for some cells, as around a singularity. Each distinct rule is compiled, so give few cells one. */
  readonly rule?: (cell: number) => QuadratureRule | undefined;
}

/** Where to integrate, and how exactly. */
export interface IntegralOptions extends Domain {
  /** The degree that the quadrature is exact for. By default that of the integrand, up to 10. */
  readonly degree?: number;
}

/** A named integral: `weight` times the integral of `integrand`. */
export interface Term extends IntegralOptions {
  readonly name: string;
  /** The factors that are one number for the whole mesh. They can change with no new assembly. */
  readonly weight: Expression;
  readonly integrand: Expression;
}

/**
 * A sum of terms, standing for the equation `sum = 0` for every test function. Each term is linear in the test
 * functions; whatever has no trial function goes to the right-hand side. A bare expression is an integral over cells.
 */
export type Form = readonly (Term | Expression)[];

/** Names an integral, and chooses its domain and its quadrature. */
export function term(name: string, integrand: Expression, options: IntegralOptions = {}): Term {
  const [weight, rest] = splitWeight(scalarOf(integrand, `The integrand of ${name}`));
  return { ...options, name, weight: new Expression([], [weight]), integrand: derived([], [rest], [integrand]) };
}

function splitWeight(scalar: Scalar): [weight: Scalar, rest: Scalar] {
  if (isGlobal(scalar)) return scalar === ZERO ? [ONE, ZERO] : [scalar, ONE];
  if (scalar.kind !== 'operation' || scalar.operator !== 'multiply') return [ONE, scalar];
  const [a, b] = scalar.operands.map(splitWeight);
  return [multiply(a[0], b[0]), multiply(a[1], b[1])];
}

export function termsOf(form: Form): Term[] {
  return form.map((part, k) => (part instanceof Expression ? term(`term ${k + 1}`, part) : part));
}

export const weighted = ({ weight, integrand }: Term): Expression => integrand.times(weight);

/** Whether two terms ask for one domain and one quadrature. */
export const sameIntegral = (a: IntegralOptions, b: IntegralOptions): boolean =>
  (['cells', 'facets', 'rule', 'degree'] as const).every((key) => a[key] === b[key]);

const HIGHEST_DEFAULT_DEGREE = 10;

export function quadratureDegree(integrand: Expression, { degree }: IntegralOptions): number {
  return degree ?? Math.min(HIGHEST_DEFAULT_DEGREE, Math.max(...integrand.entries.map(degreeOf)));
}

/** Whether a form holds the trial or the test function of a space. */
export const involves = (form: Form, space: FunctionSpace): boolean =>
  atomsOf(termsOf(form).flatMap(({ integrand }) => integrand.entries)).some(
    (node) => node.kind === 'function' && node.source.role !== 'field' && node.source.space === space,
  );

/** Whether an integrand reads a field or a JavaScript function, whose changes cannot be seen from outside. */
export function readsData({ entries, mesh }: Expression): boolean {
  return atomsOf(entries).some((node) => {
    if (node.kind === 'nodal') return !mesh || node.source !== coordinateField(mesh, 1);
    return node.kind === 'callback' || (node.kind === 'function' && node.source.role === 'field');
  });
}
