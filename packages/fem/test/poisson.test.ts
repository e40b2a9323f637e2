import * as fem from '@oseen/fem';
import { topology } from '@oseen/geometry';
import { maxDifference, observedOrders } from '@oseen/tools/testing';
import { expect, test } from 'vitest';
import { distortedBox, facetsOf } from './meshes.js';

const { dot, functionSpace, grad, inner, lagrange, laplacian, term } = fem;

/** -Lap u = f, with a Robin condition on xmax and Dirichlet data elsewhere. */
function poissonErrors(mesh, degree) {
  const V = functionSpace(mesh, lagrange(degree));
  const [u, v, x] = [fem.trialFunction(V), fem.testFunction(V), fem.position(mesh)];
  const exact = fem.sin(dot(x, [2, 1, -1].slice(0, mesh.dimension))).times(fem.exp(x.at(1)));
  const robin = facetsOf(mesh, 'xmax');
  const data = dot(grad(exact), fem.normal(mesh)).plus(exact);
  const form = [
    inner(grad(u), grad(v)),
    laplacian(exact).times(v),
    term('robin', u.minus(data).times(v), { facets: robin }),
  ];
  const facets = topology(mesh).exteriorFacets.filter((facet) => !robin.includes(facet));
  const [solution] = fem.solve(form, [V], [{ space: V, facets, value: exact }]);
  const error = solution.minus(exact);
  return [fem.l2Norm(mesh, error), fem.l2Norm(mesh, grad(error))];
}

test.each([
  [2, 1, 8],
  [2, 2, 8],
  [2, 3, 4],
  [3, 1, 6],
  [3, 2, 4],
  [3, 3, 3],
])('in %iD, P%i converges at its order in L2 and H1', (dimension, degree, n) => {
  const errors = [n, 2 * n].map((cells) => poissonErrors(distortedBox(dimension, cells), degree));
  expect(observedOrders(errors.map(([l2]) => l2))[0]).toBeGreaterThan(degree + 0.75);
  expect(observedOrders(errors.map(([, h1]) => h1))[0]).toBeGreaterThan(degree - 0.2);
});

test.each([2, 3])('a quadratic keeps its point values, and moves exactly to another mesh, in %iD', (dimension) => {
  const f = (point) => [point[0] * point[1], 1 - point.at(-1) ** 2];
  const [from, to] = [2, 3].map((n) => functionSpace(distortedBox(dimension, n, n), lagrange(2), 2));
  const field = new fem.Field(from, fem.interpolate(from, f));
  const point = [0.3, 0.9, 0.55].slice(0, dimension);
  expect(maxDifference(fem.pointValue(field, point), f(point))).toBeLessThan(1e-14);
  expect(maxDifference(fem.transfer(from, to)(field.values), fem.interpolate(to, f))).toBeLessThan(1e-13);
  expect(() => fem.pointValue(field, point.with(0, 1.5))).toThrow(/outside the mesh/);
});
