import {
  cellNodes,
  createMesh,
  curveBoundaries,
  meshMeasure,
  pipeMesh,
  refineUniformly,
  surfaceMeasures,
  topology,
} from '@oseen/geometry';
import { observedOrders } from '@oseen/tools/testing';
import { describe, expect, it } from 'vitest';
import { chunks, range, verticesOf, pointOf } from './inspect.js';

const triangle = (midpoint, cells = [0, 1, 2]) =>
  createMesh({ dimension: 2, points: [0, 0, 1, 0, 0, 1], cells, curvedEdges: { ends: [1, 0], midpoints: midpoint } });
const cylinder = { center: [0, 0, 7], axis: [0, 0, -2], radius: 1 };
const pipe = pipeMesh({ length: 1, radius: 1, around: 8, along: 2 });

describe('curved edges', () => {
  it.each([[[0, 1, 2]], [[0, 2, 1]], [[2, 1, 0]]])("add Archimedes' parabolic segment to the cell %j", (cells) => {
    const mesh = triangle([0.5, -0.15], cells);
    expect(meshMeasure(mesh)).toBeCloseTo(0.5 + (2 / 3) * 0.15, 14);
    const nodes = chunks(cellNodes(mesh, 0), 2);
    const edge = range(3).find((k) => nodes[k][1] === 0 && nodes[(k + 1) % 3][1] === 0);
    expect(nodes[3 + edge]).toEqual([0.5, -0.15]);
  });

  it('are dropped when they lie on their chord', () => {
    expect(triangle([0.51, 1e-12]).curved).toBeUndefined();
  });

  it('may not fold a cell', () => {
    expect(triangle([0.5, 0.24]).curved.cells).toHaveLength(1);
    expect(() => triangle([0.5, 0.26])).toThrow(/cell 0 at \(0.333333, 0.333333\) inside out/);
    expect(() => triangle([0.5, NaN])).toThrow(/inside out/);
  });

  it('keep their geometry under refinement', () => {
    const coarse = { ...curveBoundaries(pipe, { wall: cylinder }), roundSurfaces: undefined };
    expect(meshMeasure(refineUniformly(coarse).mesh)).toBeCloseTo(meshMeasure(coarse), 12);
  });
});

describe('curveBoundaries', () => {
  it('gives fourth-order volume and area, and refinement stays on the cylinder', () => {
    const meshes = [curveBoundaries(pipe, { wall: cylinder })];
    for (const level of range(2)) meshes.push(refineUniformly(meshes[level]).mesh);
    const volumes = meshes.map((mesh) => Math.PI - meshMeasure(mesh));
    const areas = meshes.map((mesh) => 4 * Math.PI - surfaceMeasures(mesh, topology(mesh).exteriorFacets).measure);
    for (const order of [volumes, areas].flatMap((errors) => observedOrders(errors))) expect(order).toBeCloseTo(4, 0);
    const wall = verticesOf(meshes[2], meshes[2].boundaries[2].facets).map((vertex) => pointOf(meshes[2], vertex));
    expect(wall.filter(([x, y]) => Math.abs(Math.hypot(x, y) - 1) > 1e-14)).toEqual([]);
  });

  it('lists only the cells with an edge round the wall', () => {
    const straight = pipeMesh({ length: 1, radius: 1, around: 16, along: 2 });
    const expected = chunks(straight.cells, 4).flatMap((vertices, cell) => {
      const onWall = vertices.map((vertex) => pointOf(straight, vertex)).filter(([x, y]) => Math.hypot(x, y) > 0.999);
      return new Set(onWall.map(([x, y]) => `${x} ${y}`)).size > 1 ? [cell] : [];
    });
    expect([...curveBoundaries(straight, { 3: cylinder }).curved.cells]).toEqual(expected);
  });

  it.each([
    [{ tube: cylinder }, /no boundary "tube".*inlet, outlet, wall/],
    [{ wall: { ...cylinder, radius: 1.01 } }, /boundary "wall" at \(.*\) is not on the cylinder/],
    [{ wall: { center: [0, 0, 0], radius: 1 } }, /cylinder needs an axis/],
    [{ wall: { ...cylinder, axis: [0, 0, 0] } }, /axis/],
    [{ wall: { ...cylinder, center: [0, 0] } }, /center of 3 numbers/],
  ])('refuses %j', (shapes, message) => {
    expect(() => curveBoundaries(pipe, shapes)).toThrow(message);
  });

  it('refuses to fold a thin cell', () => {
    const input = { dimension: 2, points: [0.8, -0.6, 1.1, 0, 0.8, 0.6], cells: [0, 1, 2] };
    const mesh = createMesh({ ...input, boundaries: [{ id: 1, name: 'hole', facets: [0, 2] }] });
    expect(() => curveBoundaries(mesh, { hole: { center: [0, 0], radius: 1 } })).toThrow(/inside out/);
  });
});
