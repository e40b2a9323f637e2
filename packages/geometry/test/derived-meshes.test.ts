import {
  cellCount,
  cellMeasure,
  cellNodes,
  cellVertices,
  createMesh,
  mapPoints,
  meshMeasure,
  refineBarycentric,
  splitIntoQuadrilaterals,
  splitIntoSimplices,
  submesh,
  surfaceMeasures,
  topology,
} from '@oseen/geometry';
import { describe, expect, it } from 'vitest';
import { expectSameBody, jitteredBox, range, roundPipe, taggedFacets } from './inspect.js';

describe.each([2, 3])('in %dD', (dimension) => {
  const simplices = jitteredBox(dimension, 'mirrored', 2);

  it('barycentric refinement gives equal children', () => {
    const { mesh, parents } = refineBarycentric(simplices);
    expectSameBody(simplices, { mesh, parents });
    parents.forEach((parent, cell) =>
      expect(cellMeasure(mesh, cell) * (dimension + 1)).toBeCloseTo(cellMeasure(simplices, parent), 14),
    );
    expect(() => refineBarycentric(jitteredBox(dimension, 'tensor'))).toThrow(/Split them into simplices/);
  });

  it('simplices split into tensor cells, and those into simplices', () => {
    const tensor = splitIntoQuadrilaterals(simplices);
    expect(cellCount(tensor.mesh)).toBe((dimension + 1) * cellCount(simplices));
    expectSameBody(simplices, tensor);
    expectSameBody(tensor.mesh, splitIntoSimplices(tensor.mesh));
    const warped = jitteredBox(dimension, 'tensor');
    expectSameBody(warped, splitIntoSimplices(warped));
    expect(splitIntoSimplices(simplices).mesh).toEqual(simplices);
  });

  it.each(['mirrored', 'tensor'])('a submesh of %s cells keeps its tags and names the cut', (pattern) => {
    const whole = jitteredBox(dimension, pattern, 4, 0);
    const left = range(cellCount(whole)).filter((cell) =>
      cellNodes(whole, cell).every((x, k) => k % dimension || x <= 0.5),
    );
    const { mesh, parents, parentVertices } = submesh(whole, [...left, left[0]].reverse(), 'cut');
    expect([...parents]).toEqual(left);
    parents.forEach((parent, cell) => {
      expect(cellVertices(mesh, cell).map((vertex) => parentVertices[vertex])).toEqual(cellVertices(whole, parent));
      expect(cellNodes(mesh, cell)).toEqual(cellNodes(whole, parent));
    });
    expect(mesh.boundaries.map(({ name }) => name)).not.toContain('xmax');
    expect(taggedFacets(mesh)).toEqual(topology(mesh).exteriorFacets);
    const cut = mesh.boundaries.at(-1);
    expect([cut.id, cut.name]).toEqual([2 * dimension + 1, 'cut']);
    expect(surfaceMeasures(mesh, cut.facets).measure).toBeCloseTo(1, 13);
    expect(Array.from(mesh.regions[0].cells, (cell) => parents[cell])).toEqual(left.filter((cell) => cell % 3 === 0));
    expect(() => submesh(whole, [])).toThrow(/at least one cell/);
    expect(() => submesh(whole, [cellCount(whole)])).toThrow(/A submesh was given cell/);
  });
});

it('a cell that would leave a sliver is split at its centre', () => {
  const points = [0, 0, 1, -0.001, 2, 0, 1, 1];
  const { mesh } = splitIntoSimplices(createMesh({ shape: 'quadrilateral', dimension: 2, points, cells: range(4) }));
  expect(cellCount(mesh)).toBe(4);
  expect(meshMeasure(mesh)).toBeCloseTo(1.001, 14);
});

it('curved cells survive barycentric refinement, submeshes and maps', () => {
  const pipe = roundPipe();
  const volume = meshMeasure(pipe);
  expect(meshMeasure(refineBarycentric(pipe).mesh)).toBeCloseTo(volume, 12);
  const halves = [0, 1].map(
    (rest) =>
      submesh(
        pipe,
        range(cellCount(pipe)).filter((cell) => cell % 2 === rest),
      ).mesh,
  );
  expect(meshMeasure(halves[0]) + meshMeasure(halves[1])).toBeCloseTo(volume, 12);
  const mirrored = mapPoints(pipe, ([x, y, z]) => [-2 * x, y + z, z]);
  expect(meshMeasure(mirrored)).toBeCloseTo(2 * volume, 12);
  expect(taggedFacets(mirrored)).toEqual(topology(mirrored).exteriorFacets);
  expect(mirrored.roundSurfaces).toBeUndefined();
  expect(() => splitIntoQuadrilaterals(pipe)).toThrow(/cannot be curved/);
});

it('mapPoints refuses folds and points that are not finite', () => {
  const mesh = jitteredBox(2, 'mirrored', 4, 0);
  expect(() => mapPoints(mesh, ([x, y]) => [Math.abs(x - 0.5), y])).toThrow(/tangled/);
  expect(() => mapPoints(mesh, ([x, y]) => [1 / x, y])).toThrow(/\(0, 0\) was moved to \(Infinity, 0\)/);
});
