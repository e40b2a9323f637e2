import * as fem from '@oseen/fem';
import { boxMesh, createMesh, curveBoundaries, facetVertices, refineUniformly, topology } from '@oseen/geometry';
import { maxDifference, observedOrders } from '@oseen/tools/testing';
import { describe, expect, test } from 'vitest';

const { dot, functionSpace, grad, inner, integrate, l2Norm, lagrange, laplacian, normal, position } = fem;

/** The unit disc or ball: a square or cube blown up, and then refined. */
function ball(dimension, refinements) {
  const each = (value) => Array(dimension).fill(value);
  const box = boxMesh({ size: each(2), origin: each(-1), cells: each(2) });
  const points = box.points.map((x, i) => {
    const first = i - (i % dimension);
    return x && x / Math.hypot(...box.points.subarray(first, first + dimension));
  });
  const facets = [...topology(box).exteriorFacets].flatMap((facet) => facetVertices(box, facet));
  const straight = createMesh({ dimension, points, cells: box.cells, boundaries: [{ id: 1, name: 'skin', facets }] });
  let mesh = curveBoundaries(straight, { skin: { center: each(0), radius: 1 } });
  for (let level = 0; level < refinements; level++) mesh = refineUniformly(mesh).mesh;
  return mesh;
}

describe.each([
  { dimension: 2, volume: Math.PI, levels: [2, 3] },
  { dimension: 3, volume: (4 * Math.PI) / 3, levels: [1, 2] },
])('on curved cells in $dimension dimensions', ({ dimension, volume, levels }) => {
  const meshes = levels.map((level) => ball(dimension, level));
  const [coarse] = meshes;
  const orderOf = (error) => observedOrders(meshes.map((mesh) => Math.abs(error(mesh))))[0];
  const skin = (mesh) => ({ facets: topology(mesh).exteriorFacets });
  const smooth = (mesh) => fem.sin(dot(position(mesh), [1, 0.5, -1].slice(0, dimension)));

  test('volumes and areas converge at order 4', () => {
    expect(orderOf((mesh) => integrate(mesh, 1) - volume)).toBeGreaterThan(3.8);
    expect(orderOf((mesh) => integrate(mesh, 1, skin(mesh)) - dimension * volume)).toBeGreaterThan(3.8);
  });

  test('normals converge, and obey the divergence theorem exactly', () => {
    expect(orderOf((mesh) => l2Norm(mesh, normal(mesh).minus(position(mesh)), skin(mesh)))).toBeGreaterThan(1.9);
    const flux = integrate(coarse, dot(position(coarse), normal(coarse)), { ...skin(coarse), degree: 2 });
    expect(flux).toBeCloseTo(dimension * integrate(coarse, 1, { degree: 1 }), 12);
  });

  test.each([1, 2])('Poisson converges at its order with P%i', (degree) => {
    const errors = meshes.map((mesh) => {
      const V = functionSpace(mesh, lagrange(degree));
      const [u, v, exact] = [fem.trialFunction(V), fem.testFunction(V), smooth(mesh)];
      // The data hold on the true sphere only, so a straight mesh would lose an order.
      const value = exact.plus(inner(position(mesh), position(mesh)).minus(1));
      const onSphere = (point) => Math.sin(point.reduce((sum, x, c) => sum + x * [1, 0.5, -1][c], 0));
      const form = [inner(grad(u), grad(v)), laplacian(value).times(v)];
      const [solution] = fem.solve(form, [V], [{ space: V, ...skin(mesh), value: onSphere }]);
      return l2Norm(mesh, solution.minus(value));
    });
    expect(observedOrders(errors)[0]).toBeGreaterThan(degree + 0.75);
  });

  test('second derivatives know of the curvature of the map', () => {
    const interpolant = (mesh, f) => {
      const V = functionSpace(mesh, lagrange(2));
      return new fem.Field(V, fem.interpolate(V, f));
    };
    expect(l2Norm(coarse, grad(grad(interpolant(coarse, position(coarse).at(0)))))).toBeLessThan(1e-11);
    const error = (mesh) =>
      l2Norm(mesh, grad(grad(interpolant(mesh, smooth(mesh)).minus(smooth(mesh)))), { degree: 2 });
    expect(orderOf(error)).toBeGreaterThan(0.8);
  });

  test('nodes lie on the sphere, and a point beyond the chord has its value', () => {
    const V = functionSpace(coarse, lagrange(2), dimension);
    const radii = [...fem.facetNodes(V, skin(coarse).facets)].map((node) => Math.hypot(...fem.nodePoint(V, node)));
    expect(
      maxDifference(
        radii,
        radii.map(() => 1),
      ),
    ).toBeLessThan(1e-14);
    const point = (dimension === 2 ? [0.96, 0.28] : [2 / 7, 3 / 7, 6 / 7]).map((x) => 0.998 * x);
    expect(maxDifference(fem.pointValue(new fem.Field(V, V.points), point), point)).toBeLessThan(1e-10);
  });
});
