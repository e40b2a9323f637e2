import { range } from '../language/expression.js';
import type { Point } from './element.js';

/** constant + gradient . x */
export interface LinearFactor {
  readonly constant: number;
  readonly gradient: readonly number[];
}

/** A sum of products of linear factors. Unlike monomials, these vanish exactly where they should. */
export type Polynomial = readonly { readonly coefficient: number; readonly factors: readonly LinearFactor[] }[];

export const productOf = (factors: readonly LinearFactor[], coefficient = 1): Polynomial => [{ coefficient, factors }];

export const times = (a: Polynomial, b: Polynomial): Polynomial =>
  a.flatMap((p) =>
    b.map((q) => ({ coefficient: p.coefficient * q.coefficient, factors: [...p.factors, ...q.factors] })),
  );

/** slope x_axis + constant */
export const alongAxis = (dimension: number, axis: number, slope = 1, constant = 0): LinearFactor => ({
  constant,
  gradient: range(dimension).map((k) => (k === axis ? slope : 0)),
});

export const barycentricFactor = (dimension: number, vertex: number): LinearFactor =>
  vertex === 0 ? { constant: 1, gradient: range(dimension).map(() => -1) } : alongAxis(dimension, vertex - 1);

/** The product of the listed coordinates, with repeats. */
export const monomial = (dimension: number, axes: readonly number[]): Polynomial =>
  productOf(axes.map((axis) => alongAxis(dimension, axis)));

const valueOfFactor = ({ constant, gradient }: LinearFactor, point: Point): number =>
  gradient.reduce((sum, slope, axis) => sum + slope * point[axis], constant);

export function evaluate(polynomial: Polynomial, point: Point, derivative: readonly number[] = []): number {
  // partials[s] is the product so far, differentiated along the subset s of the axes: Leibniz's rule, factor by factor.
  const partials = new Float64Array(2 ** derivative.length);
  let sum = 0;
  for (const { coefficient, factors } of polynomial) {
    partials.fill(0)[0] = coefficient;
    for (const factor of factors) {
      const value = valueOfFactor(factor, point);
      for (let s = partials.length - 1; s >= 0; s--) {
        partials[s] *= value;
        for (let k = 0; k < derivative.length; k++)
          if (s & (1 << k)) partials[s] += factor.gradient[derivative[k]] * partials[s ^ (1 << k)];
      }
    }
    sum += partials[partials.length - 1];
  }
  return sum;
}

/** All ascending lists of `size` numbers below `limit`, with repeats. */
export function multisets(limit: number, size: number): number[][] {
  if (size <= 0) return size === 0 ? [[]] : [];
  const extend = (start: number[]): number[][] => {
    const lowest = start.at(-1) ?? 0;
    return range(limit - lowest).map((k) => [...start, lowest + k]);
  };
  return multisets(limit, size - 1).flatMap(extend);
}

/** The monomials up to a total degree, each as the list of its axes. */
export const monomialsUpTo = (dimension: number, degree: number): number[][] =>
  range(Math.max(0, degree + 1)).flatMap((size) => multisets(dimension, size));
