import * as fem from '@oseen/fem';
import { curveBoundaries, pipeMesh, topology } from '@oseen/geometry';
import { heapUsage, useThreads } from '@oseen/kernels';
import { maxDifference, observedOrders, randomVector } from '@oseen/tools/testing';
import { expect, test } from 'vitest';
import { SHAPES, unstructuredBox } from './meshes.js';

const { average, dot, grad, jump, l2Norm, laplacian, normal, position, term } = fem;

/** The symmetric interior penalty form of -Lap u, with Nitsche's boundary terms for the value g. */
function interiorPenalty(u, v, g, penalty) {
  const { mesh } = u;
  const [n, weight] = [normal(mesh), fem.expression(penalty).over(fem.facetDiameter(mesh))];
  const onFacets = (gapU, gapV, slopeU, slopeV) =>
    gapU
      .times(gapV)
      .times(weight)
      .minus(dot(slopeU, n).times(gapV))
      .minus(gapU.times(dot(slopeV, n)));
  return [
    dot(grad(u), grad(v)),
    term('jumps', onFacets(jump(u), jump(v), average(grad(u)), average(grad(v))), { facets: fem.interiorFacets(mesh) }),
    term('boundary', onFacets(u.minus(g), v, grad(u), grad(v)), { facets: topology(mesh).exteriorFacets }),
  ];
}

function solveError(mesh, degree, exact) {
  const space = fem.functionSpace(mesh, fem.discontinuous(degree));
  const [u, v] = [fem.trialFunction(space), fem.testFunction(space)];
  const [solution] = fem.solve([...interiorPenalty(u, v, exact, 60), laplacian(exact).times(v)], [space]);
  return l2Norm(mesh, solution.minus(exact));
}

const slanted = (mesh) => dot(position(mesh), [1, -0.7, 0.5].slice(0, mesh.dimension));

test.each(SHAPES)('discontinuous Galerkin returns a polynomial on %s cells, and frees its memory', (shape) => {
  const before = heapUsage().used;
  const [mesh, degree] = shape === 'hexahedron' ? [unstructuredBox(shape, 1), 1] : [unstructuredBox(shape, 2), 2];
  expect(solveError(mesh, degree, fem.pow(slanted(mesh), degree))).toBeLessThan(1e-11);
  expect(heapUsage().used).toBe(before);
});

test('discontinuous Galerkin converges at order 3 with P2', () => {
  const errors = [6, 12].map((n) => {
    const mesh = unstructuredBox('triangle', n, n);
    return solveError(mesh, 2, fem.sin(slanted(mesh).times(5)));
  });
  expect(observedOrders(errors)[0]).toBeGreaterThan(2.85);
});

test('both sides of a facet are at one place with opposite normals, beside curved cells too', () => {
  const mesh = curveBoundaries(pipeMesh({ radius: 1, length: 1, around: 8, along: 2 }), {
    wall: { center: [0, 0, 0], axis: [0, 0, 1], radius: 1 },
  });
  expect(mesh.curved?.cells.length).toBeGreaterThan(0);
  const options = { facets: fem.interiorFacets(mesh), degree: 1 };
  const callback = fem.given(([x, y, z]) => x * y + z).plus(slanted(mesh));
  expect(l2Norm(mesh, [jump(position(mesh)), average(normal(mesh))], options)).toBeLessThan(1e-13);
  expect(l2Norm(mesh, jump(callback), options)).toBeLessThan(1e-13);
  expect(l2Norm(mesh, jump(fem.cellMean(callback)), options)).toBeGreaterThan(0.1);
});

test('the matrix of jumps is symmetric, and the same on two threads', () => {
  const space = fem.functionSpace(unstructuredBox('triangle', 48), fem.lagrange(1), 2);
  const facets = fem.interiorFacets(space.mesh);
  const [x, y] = [1, 2].map((seed) => randomVector(space.size, seed));
  const product = (vector) => {
    using matrix = fem.assembleMatrix(space, space, (u, v) => [
      term('gradient jumps', fem.inner(jump(grad(u)), jump(grad(v))), { facets }),
    ]);
    const result = new Float64Array(space.size);
    matrix.apply(vector, result);
    return result;
  };
  const serial = product(x);
  const [fx, fy] = [x, y].map((values) => jump(grad(new fem.Field(space, values))));
  const expected = fem.integrate(space.mesh, fem.inner(fx, fy), { facets });
  expect(serial.reduce((sum, value, i) => sum + value * y[i], 0) / expected).toBeCloseTo(1, 10);
  expect(product(y).reduce((sum, value, i) => sum + value * x[i], 0) / expected).toBeCloseTo(1, 10);
  const team = useThreads(2);
  expect(maxDifference(product(x), serial)).toBe(0);
  team[Symbol.dispose]();
});

test('a jump says where it does not exist', () => {
  const mesh = unstructuredBox('triangle', 2);
  const gap = jump(slanted(mesh));
  expect(() => fem.integrate(mesh, gap)).toThrow(/only on facets/);
  expect(() => fem.integrate(mesh, gap, { facets: fem.cellBoundaries(mesh) })).toThrow(/no cell across/);
});
