import * as fem from '@oseen/fem';
import { boxMesh, cellCount, cellMeasure, mapPoints, topology } from '@oseen/geometry';
import { maxDifference, observedOrders, randomVector } from '@oseen/tools/testing';
import { describe, expect, test } from 'vitest';
import { distortedBox, SHAPES, unstructuredBox } from './meshes.js';

const { dot, grad, inner, jump, l2Norm, laplacian, normal, position, pow } = fem;

const randomField = (space) => new fem.Field(space, randomVector(space.size, 3));
const slanted = (mesh, k = 0) => dot(position(mesh), [1 + k, -0.7, 0.4 * k + 0.5].slice(0, mesh.dimension)).plus(0.3);

function poisson(mesh, element, exact) {
  const space = fem.functionSpace(mesh, element);
  const [u, v] = [fem.trialFunction(space), fem.testFunction(space)];
  const boundary = { space, facets: topology(mesh).exteriorFacets, value: exact };
  return fem.solve([inner(grad(u), grad(v)), laplacian(exact).times(v)], [space], [boundary])[0];
}

describe.each(SHAPES)('on unstructured cells of the shape %s', (shape) => {
  const mesh = unstructuredBox(shape, shape === 'hexahedron' ? 1 : 2);
  const facets = fem.interiorFacets(mesh);

  test.each([1, 2, 3])('Lagrange of degree %i is continuous, and solves for its polynomials', (degree) => {
    const field = randomField(fem.functionSpace(mesh, fem.lagrange(degree)));
    expect(l2Norm(mesh, jump(field), { facets, degree: 2 })).toBeLessThan(1e-13);
    expect(l2Norm(mesh, jump(grad(field)), { facets, degree: 0 })).toBeGreaterThan(0.1);
    const exact = pow(slanted(mesh), degree);
    const solution = poisson(mesh, fem.lagrange(degree), exact);
    expect(l2Norm(mesh, solution.minus(exact), { degree: 2 })).toBeLessThan(1e-11);
    expect(l2Norm(mesh, grad(grad(solution.minus(exact))), { degree: 0 })).toBeLessThan(1e-8);
  });

  test('cells know their volume, and the mean of a function', () => {
    const space = fem.functionSpace(mesh, fem.discontinuous(0));
    const volumes = Array.from({ length: cellCount(mesh) }, (_, cell) => cellMeasure(mesh, cell));
    expect(maxDifference(fem.interpolate(space, fem.cellVolume(mesh)), volumes)).toBeLessThan(1e-14);
    const f = pow(slanted(mesh), 2);
    using integral = new fem.Integral(mesh, f);
    const means = integral.parts().map((part, cell) => part / volumes[cell]);
    expect(maxDifference(fem.interpolate(space, fem.cellMean(f)), means)).toBeLessThan(1e-13);
  });

  test('a nonconforming function has continuous facet means, and interpolation keeps them', () => {
    const simplex = SHAPES.indexOf(shape) < 2;
    // A hexahedron's face that is no parallelogram weighs its points unevenly.
    const cells = shape === 'hexahedron' ? boxMesh({ size: [1, 2, 1], cells: [2, 2, 2], pattern: 'tensor' }) : mesh;
    for (const element of simplex ? [fem.crouzeixRaviart()] : [fem.rotatedQ1(), fem.dssy()]) {
      const space = fem.functionSpace(cells, element);
      const f = pow(slanted(cells), 3);
      const means = [
        [jump(randomField(space)), fem.interiorFacets(cells)],
        [new fem.Field(space, fem.interpolate(space, f)).minus(f), fem.cellBoundaries(cells)],
      ].map(([integrand, facets]) => {
        using integral = new fem.Integral(cells, integrand, { facets });
        return Math.max(...integral.parts().map(Math.abs));
      });
      expect(Math.max(...means)).toBeLessThan(1e-13);
    }
  });
});

describe.each(SHAPES.slice(0, 2))('on %s cells', (shape) => {
  const mesh = unstructuredBox(shape, 2);
  const axes = [0, 1, 2].slice(0, mesh.dimension);

  test.each([1, 2, 3])(
    'BDM%i has a continuous flux, holds Pk, and interpolates with the right divergence',
    (degree) => {
      const space = fem.functionSpace(mesh, fem.bdm(degree));
      const [field, facets] = [randomField(space), fem.interiorFacets(mesh)];
      const size = l2Norm(mesh, jump(field), { facets, degree: 2 });
      expect(l2Norm(mesh, dot(jump(field), normal(mesh)), { facets, degree: 2 })).toBeLessThan(1e-11 * size);

      const vector = (power) => fem.expression(axes.map((k) => pow(slanted(mesh, k), power)));
      const held = new fem.Field(space, fem.interpolate(space, vector(degree)));
      expect(l2Norm(mesh, grad(held.minus(vector(degree))))).toBeLessThan(1e-9);
      const point = [0.31, 0.42, 0.66].slice(0, mesh.dimension);
      const exact = axes.map((k) => ((1 + k) * 0.31 - 0.7 * 0.42 + (0.4 * k + 0.5) * (point[2] ?? 0) + 0.3) ** degree);
      expect(maxDifference(fem.pointValue(held, point), exact)).toBeLessThan(1e-10);

      const beyond = new fem.Field(space, fem.interpolate(space, vector(degree + 1)));
      const projected = fem.cellProjection(fem.div(vector(degree + 1)), degree - 1);
      expect(l2Norm(mesh, fem.div(beyond).minus(projected))).toBeLessThan(1e-9);
    },
  );

  test('mixed Poisson in BDM1 returns a linear flux, with the boundary value as a load', () => {
    const [fluxes, values] = [fem.bdm(1), fem.discontinuous(0)].map((element) => fem.functionSpace(mesh, element));
    const [sigma, u] = [fluxes, values].map(fem.trialFunction);
    const [tau, v] = [fluxes, values].map(fem.testFunction);
    const exact = pow(slanted(mesh), 2);
    const load = fem.term('load', dot(tau, normal(mesh)).times(exact).negated(), {
      facets: topology(mesh).exteriorFacets,
    });
    const form = [dot(sigma, tau), u.times(fem.div(tau)), load, fem.div(sigma).minus(laplacian(exact)).times(v)];
    const [flux, mean] = fem.solve(form, [fluxes, values]);
    expect(l2Norm(mesh, flux.minus(grad(exact)))).toBeLessThan(1e-11);
    expect(l2Norm(mesh, mean.minus(fem.cellMean(exact)))).toBeLessThan(1e-11);
  });

  test('a facet function is one-valued, or changes sign with the normal', () => {
    const facets = fem.cellBoundaries(mesh);
    const flux = dot(grad(pow(slanted(mesh), 3)), normal(mesh));
    for (const [value, signed] of [
      [pow(slanted(mesh), 2), false],
      [flux, true],
    ]) {
      const space = fem.functionSpace(mesh, fem.facetElement(2, { signed }));
      const field = new fem.Field(space, fem.interpolate(space, value, { facets }));
      expect(l2Norm(mesh, field.minus(value), { facets })).toBeLessThan(1e-12);
      expect(() => fem.integrate(mesh, field)).toThrow(/only on facets/);
    }
  });

  test('MINI solves Stokes alike with its bubbles condensed, with a pressure of zero mean', () => {
    const spaces = [
      fem.functionSpace(mesh, fem.withBubble(1), mesh.dimension),
      fem.functionSpace(mesh, fem.lagrange(1)),
    ];
    const [[u, p], [v, q]] = [spaces.map(fem.trialFunction), spaces.map(fem.testFunction)];
    const x = position(mesh);
    const [velocity, pressure] = [fem.expression([x.at(1), x.at(0), 1].slice(0, mesh.dimension)), x.at(0).minus(0.5)];
    const form = [
      inner(grad(u), grad(v)),
      p.times(fem.div(v)).negated(),
      q.times(fem.div(u)).negated(),
      v.at(0).negated(),
    ];
    const walls = [{ space: spaces[0], facets: topology(mesh).exteriorFacets, value: velocity }];
    for (const condense of [undefined, spaces]) {
      const [uh, ph] = fem.solve(form, spaces, walls, { vanishing: [q], condense });
      expect(l2Norm(mesh, uh.minus(velocity)) + l2Norm(mesh, ph.minus(pressure))).toBeLessThan(1e-11);
    }
  });
});

test.each([
  ['Q1', fem.lagrange(1), 2],
  ['Q2', fem.lagrange(2), 3],
  ['Q3', fem.lagrange(3), 4],
])('%s converges at its order on distorted quadrilaterals', (_, element, order) => {
  const errors = [8, 16].map((n) => {
    const mesh = distortedBox(2, n, n, 'tensor');
    const exact = fem.sin(slanted(mesh).times(4));
    return l2Norm(mesh, poisson(mesh, element, exact).minus(exact), { degree: 10 });
  });
  expect(observedOrders(errors)[0]).toBeGreaterThan(order - 0.15);
});

test('a rule of its own integrates a kink inside a cell exactly', () => {
  const mesh = mapPoints(boxMesh({ size: [1, 1], cells: [3, 2], pattern: 'tensor' }), ([x, y]) => [3 * x, y]);
  const kinked = fem.abs(position(mesh).at(0).minus(1.5));
  const halves = { points: [0.25, 0.75].map((x) => [x, 0.5]), weights: [0.5, 0.5] };
  const rule = (cell) => (cell % 3 === 1 ? halves : undefined);
  expect(fem.integrate(mesh, kinked, { rule })).toBeCloseTo(2.25, 13);
  const loads = fem.assembleVector(fem.functionSpace(mesh, fem.lagrange(1)), (v) => [
    fem.term('kink', kinked.times(v), { rule }),
  ]);
  expect(loads.reduce((a, b) => a + b)).toBeCloseTo(2.25, 13);
  expect(fem.integrate(mesh, kinked)).not.toBeCloseTo(2.25, 3);
});

test('the evaluation matrix gives the values at places', () => {
  const field = randomField(fem.functionSpace(unstructuredBox('quadrilateral', 2), fem.lagrange(2), 2));
  const locations = [3, 7].map((cell) => ({ cell, reference: [0.2, cell / 10] }));
  using matrix = fem.evaluationMatrix(field.space, locations);
  const values = new Float64Array(4);
  matrix.apply(field.values, values);
  expect(
    maxDifference(
      values,
      locations.flatMap((location) => fem.valueIn(field, location)),
    ),
  ).toBeLessThan(1e-14);
});
