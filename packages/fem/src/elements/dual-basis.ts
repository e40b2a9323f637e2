import { denseLu } from '@oseen/linalg';
import type { Functional, ReferenceElement } from './element.js';
import { evaluate, type Polynomial } from './polynomial.js';

/**
 * Ciarlet's construction: the combinations of the spanning functions on which one functional is 1 and the others are
 * 0. Each spanning function lists its entries, of which a scalar has one.
 */
export function dualBasis(
  span: readonly (readonly Polynomial[])[],
  functionals: readonly Functional[],
): ReferenceElement['tabulate'] {
  const measure = (functional: Functional, entries: readonly Polynomial[]): number =>
    functional.reduce(
      (sum, { point, weights }) => weights.reduce((part, w, k) => part + w * evaluate(entries[k], point), sum),
      0,
    );
  const transposed = denseLu(
    span.length,
    span.flatMap((entries) => functionals.map((functional) => measure(functional, entries))),
  );
  return (point, derivative = [], entry = 0) => [
    ...transposed.solve(span.map((entries) => evaluate(entries[entry], point, derivative))),
  ];
}
