import * as fem from '@oseen/fem';
import { elementNamed } from '@oseen/fem/internal';
import { referenceCells } from '@oseen/geometry';
import { maxDifference } from '@oseen/tools/testing';
import { describe, expect, test } from 'vitest';
import { SHAPES } from './meshes.js';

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
    const { points, weights } = fem.simplexRule(dimension, degree);
    for (const powers of exponents(dimension, degree)) {
      const exact = powers.reduce((p, k) => p * factorial(k), 1) / factorial(powers.reduce((a, b) => a + b, dimension));
      const sum = points.reduce((total, point, q) => total + weights[q] * monomial(powers, point), 0);
      expect(Math.abs(sum / exact - 1)).toBeLessThan(1e-13);
    }
  });
});

const coordinatesOf = (shape) => referenceCells[shape].vertices[0].length;

describe.each(SHAPES)('on a %s', (shape) => {
  const [dimension, { isSimplex }] = [coordinatesOf(shape), referenceCells[shape]];
  const powersOf = (degree) =>
    isSimplex
      ? exponents(dimension, degree)
      : exponents(dimension, dimension * degree).filter((powers) => Math.max(...powers) <= degree);

  test.each([1, 2, 3, 4])('Lagrange of degree %i reproduces its polynomials and their derivatives', (degree) => {
    const element = fem.lagrange(degree).on(shape);
    const point = [0.21, 0.34, 0.12].slice(0, dimension);
    expect(element.nodes.length).toBe(powersOf(degree).length);
    const tables = [[], [0], [0, 0], [0, 1]].map((derivative) => element.tabulate(point, derivative));
    for (const powers of powersOf(degree)) {
      const through = (table) => table.reduce((sum, phi, i) => sum + phi * monomial(powers, element.nodes[i]), 0);
      const [value, [k, l], [x, y]] = [monomial(powers, point), powers, point];
      const exact = [value, (k * value) / x, (k * (k - 1) * value) / x ** 2, (k * l * value) / (x * y)];
      expect(maxDifference(tables.map(through), exact)).toBeLessThan(1e-11);
    }
  });

  test('bubbles are 1 at their node and 0 on the other facets', () => {
    const onFacet = (facet) => fem.facetRule(shape, facet, 2).points;
    const [cell, facets] = [fem.cellBubble().on(shape), fem.facetBubble().on(shape)];
    expect(cell.tabulate(cell.nodes[0])[0]).toBeCloseTo(1, 13);
    facets.nodes.forEach((node, k) => {
      expect(facets.tabulate(node)[k]).toBeCloseTo(1, 13);
      for (const point of onFacet(k)) {
        const others = [...cell.tabulate(point), ...facets.tabulate(point).toSpliced(k, 1)];
        expect(Math.max(...others.map(Math.abs))).toBeLessThan(1e-14);
      }
    });
  });
});

test("degree 2 has VTK's node order", () => {
  const beyondVertices = (shape) =>
    fem
      .lagrange(2)
      .on(shape)
      .supports.slice(referenceCells[shape].vertices.length)
      .map((support) => [...new Set(support)].join(''))
      .join(' ');
  expect(beyondVertices('tetrahedron')).toBe('01 12 02 03 13 23');
  expect(beyondVertices('quadrilateral')).toBe('01 12 23 03 0123');
  expect(beyondVertices('hexahedron')).toBe(
    '01 12 23 03 45 56 67 47 04 15 26 37 0347 1256 0145 2367 0123 4567 01234567',
  );
});

test('the nonconforming quadrilaterals have their published bases', () => {
  const [s, t] = [0.3, -0.7];
  const w = 3 * s ** 2 - 5 * s ** 4 - (3 * t ** 2 - 5 * t ** 4);
  for (const [element, even] of [
    [fem.rotatedQ1(), (3 / 8) * (s * s - t * t)],
    [fem.dssy(), -w / 8],
  ]) {
    const published = [-s / 2 + even, s / 2 + even, -t / 2 - even, t / 2 - even].map((part) => 0.25 + part);
    expect(maxDifference(element.on('quadrilateral').tabulate([(s + 1) / 2, (t + 1) / 2]), published)).toBeLessThan(
      1e-14,
    );
  }
});

test('an element says which cells it needs, and is found by its name', () => {
  expect(() => fem.bdm(1).on('quadrilateral')).toThrow(/BDM1 element needs cells of the shape triangle or tetrahedron/);
  expect(() => fem.withBubble(2).on('hexahedron')).toThrow(/holds the cell bubble already/);
  expect(elementNamed(fem.dssy().name).on('quadrilateral')).toBe(fem.dssy().on('quadrilateral'));
  expect(() => elementNamed('P9')).toThrow(/no element "P9"/);
});
