import {
  boxMesh,
  cellCount,
  cellMeasure,
  createMesh,
  pointLocator,
  refineUniformly,
  surfaceMeasures,
  topology,
} from '@oseen/geometry';
import { randomVector } from '@oseen/tools/testing';
import { expect, it } from 'vitest';
import { positionOf, range, taggedFacets, worstQuality } from './inspect.js';

it.each([[[3, 2]], [[2, 3, 2]]])('refinement nests cells and keeps the tags of a box of %j', (cells) => {
  const regions = [{ id: 4, name: 'core', cells: Int32Array.of(1, 5) }];
  const coarse = { ...boxMesh({ size: cells, cells, grading: cells }), regions };
  const { mesh, parents } = refineUniformly(coarse);
  expect(mesh.points.subarray(0, coarse.points.length)).toEqual(coarse.points);
  expect(cellCount(mesh)).toBe(cellCount(coarse) * 2 ** cells.length);
  parents.forEach((parent, cell) => {
    expect(pointLocator(coarse).locate(positionOf(mesh, { cell, reference: cells.map(() => 0.25) })).cell).toBe(parent);
    expect(cellMeasure(mesh, cell) * 2 ** cells.length).toBeCloseTo(cellMeasure(coarse, parent), 13);
  });
  expect([...mesh.regions[0].cells]).toEqual(range(parents.length).filter((cell) => [1, 5].includes(parents[cell])));
  expect(taggedFacets(mesh)).toEqual(topology(mesh).exteriorFacets);
  mesh.boundaries.forEach(({ name, facets }, k) => {
    expect(name).toBe(coarse.boundaries[k].name);
    expect(surfaceMeasures(mesh, facets).normal).toEqual(surfaceMeasures(coarse, coarse.boundaries[k].facets).normal);
  });
});

it.each(range(8))('repeated refinement does not keep degrading random tetrahedron %d', (seed) => {
  let mesh = createMesh({ dimension: 3, points: randomVector(12, seed), cells: [0, 1, 2, 3] });
  const qualities = range(4).map(() => worstQuality((mesh = refineUniformly(mesh).mesh)));
  expect(qualities[3]).toBeGreaterThan(qualities[0] * (1 - 1e-9));
});
