import { lagrange, simplexRule } from '@oseen/fem';
import { maxDifference } from '@oseen/tools/testing';
import { describe, expect, test } from 'vitest';

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const exponents = (dimension, degree) =>
  dimension === 0
    ? [[]]
    : Array.from({ length: degree + 1 }, (_, k) =>
        exponents(dimension - 1, degree - k).map((rest) => [k, ...rest]),
      ).flat();
const monomial = (powers, point) => powers.reduce((product, power, axis) => product * point[axis] ** power, 1);

describe.each([1, 2, 3])('in %iD', (dimension) => {
  test.each([0, 1, 2, 3, 4, 5, 6, 9, 12])('the rule of degree %i integrates all its monomials', (degree) => {
    const { points, weights } = simplexRule(dimension, degree);
    for (const powers of exponents(dimension, degree)) {
      const exact = powers.reduce((p, k) => p * factorial(k), 1) / factorial(powers.reduce((a, b) => a + b, dimension));
      const sum = points.reduce((total, point, q) => total + weights[q] * monomial(powers, point), 0);
      expect(Math.abs(sum / exact - 1)).toBeLessThan(1e-13);
    }
  });

  test.each([1, 2, 3, 4])('P%i reproduces its polynomials and their derivatives', (degree) => {
    const element = lagrange(degree).on(dimension);
    const point = [0.21, 0.34, 0.12].slice(0, dimension);
    expect(element.nodes.length).toBe(exponents(dimension, degree).length);
    for (const powers of exponents(dimension, degree)) {
      const through = (derivative) =>
        element.tabulate(point, derivative).reduce((sum, phi, i) => sum + phi * monomial(powers, element.nodes[i]), 0);
      const [value, [k], [x]] = [monomial(powers, point), powers, point];
      const exact = [value, (k * value) / x, (k * (k - 1) * value) / x ** 2];
      expect(maxDifference([through([]), through([0]), through([0, 0])], exact)).toBeLessThan(1e-11);
    }
  });
});

test("P2 has VTK's node order", () => {
  const edges = lagrange(2).on(3).supports.slice(4);
  expect(edges.join(' ')).toBe('0,1 1,2 0,2 0,3 1,3 2,3');
});
