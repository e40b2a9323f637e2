import {
  boxMesh,
  cellCount,
  cellMeasure,
  createMesh,
  meshMeasure,
  meshQuality,
  pointLocator,
  refineLocally,
  scaleMesh,
  topology,
} from '@oseen/geometry';
import { seededRandom } from '@oseen/tools/testing';
import { describe, expect, it } from 'vitest';
import { expectSameBody, jitteredBox, pointOf, range, roundPipe, taggedFacets, verticesOf } from './inspect.js';

const everywhere = (mesh) => refineLocally(mesh, range(cellCount(mesh))).mesh;
const around = (mesh, point) => refineLocally(mesh, [pointLocator(mesh).nearest(point).cell]).mesh;

/** One layer of triangles outside the unit circle, all of whose long edges are arcs. */
function ring(count, thickness) {
  const at = (radius, k) => [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * k) / count));
  const radii = [1, 1 + thickness];
  const next = (k) => (k + 1) % count;
  const sides = [0, count].map((first) => range(count).flatMap((k) => [first + k, first + next(k)]));
  return createMesh({
    dimension: 2,
    points: radii.flatMap((radius) => range(count).flatMap((k) => at(radius, k))),
    cells: range(count).flatMap((k) => [k, next(k), count + k, next(k), count + next(k), count + k]),
    curvedEdges: {
      ends: [...sides.flat(), ...range(count).flatMap((k) => [next(k), count + k])],
      midpoints: [...radii, 1 + thickness / 2].flatMap((radius) => range(count).flatMap((k) => at(radius, k + 0.5))),
    },
    roundSurfaces: radii.map((radius, side) => ({ center: [0, 0], radius, facets: sides[side] })),
  });
}

describe('refineLocally', () => {
  it.each([
    [2, 'mirrored', 0.6],
    [2, 'criss-cross', 0],
    [3, 'mirrored', 0.6],
    [3, 'diagonal', 0],
  ])('keeps a %dD %s box with jitter %d whole through random markings', (dimension, pattern, jitter) => {
    const random = seededRandom(7);
    let mesh = jitteredBox(dimension, pattern, 2, jitter);
    const { minAngle } = meshQuality(mesh);
    for (let round = 0; round < 24; round++) {
      const marked = range(2).map(() => Math.floor(random() * cellCount(mesh)));
      const refinement = refineLocally(mesh, marked);
      expectSameBody(mesh, refinement);
      for (const cell of marked) {
        const share = cellMeasure(refinement.mesh, refinement.parents.indexOf(cell)) / cellMeasure(mesh, cell);
        expect(share).toBeLessThan(0.5 + 1e-9);
      }
      mesh = refinement.mesh;
    }
    // The bound of Rosenberg and Stenger for triangles.
    expect(meshQuality(mesh).minAngle).toBeGreaterThan(minAngle / 2);
  });

  it.each([2, 3])('closes in on a point in %dD with a bounded number of cells per level', (dimension) => {
    const point = [0.31, 0.47, 0.72].slice(0, dimension);
    let mesh = jitteredBox(dimension, 'mirrored', 2);
    const { minAngle } = meshQuality(mesh);
    const counts = range(36).map(() => cellCount((mesh = around(mesh, point))));
    expect(cellMeasure(mesh, pointLocator(mesh).locate(point).cell)).toBeLessThan(2 ** -36);
    expect(counts[35] - counts[23]).toBeLessThan(2 * (counts[23] - counts[11]));
    expect(meshQuality(mesh).minAngle).toBeGreaterThan(minAngle / 2);
  });

  it('halves a cubic grid in three rounds, with no closure and no new angles', () => {
    const coarse = boxMesh({ size: [1, 1, 1], cells: [2, 2, 2], pattern: 'diagonal' });
    const fine = everywhere(everywhere(everywhere(coarse)));
    expect([cellCount(fine), fine.points.length / 3]).toEqual([8 * 48, 5 ** 3]);
    expect(meshQuality(fine).minAngle).toBeCloseTo(45, 10);
  });

  it('depends on neither the unit nor the history of a mesh', () => {
    const mesh = everywhere(jitteredBox(3, 'mirrored', 2));
    const reloaded = scaleMesh(structuredClone(mesh), 2 ** -40);
    expect(refineLocally(reloaded, [9, 5, 9]).mesh.cells).toEqual(refineLocally(mesh, [5, 9]).mesh.cells);
    expect(refineLocally(mesh, []).mesh).toEqual(mesh);
  });

  it('follows quadratic maps, and round surfaces where it knows them', () => {
    const pipe = roundPipe();
    const [nested, round] = [{ ...pipe, roundSurfaces: undefined }, pipe].map((mesh) =>
      range(3).reduce(everywhere, mesh),
    );
    expect(meshMeasure(nested)).toBeCloseTo(meshMeasure(pipe), 11);
    expect(Math.abs(meshMeasure(round) - Math.PI)).toBeLessThan(Math.abs(meshMeasure(pipe) - Math.PI) / 4);
    expect(taggedFacets(round)).toEqual(topology(round).exteriorFacets);
    for (const vertex of verticesOf(round, round.roundSurfaces[0].facets)) {
      expect(Math.hypot(...pointOf(round, vertex).slice(0, 2))).toBeCloseTo(1, 14);
    }
  });

  it.each([
    [4, 0.01],
    [8, 0.01],
    [16, 0.002],
  ])('folds no cell of a ring of %d arcs that is only %d thick', (count, thickness) => {
    const mesh = range(4).reduce(everywhere, ring(count, thickness));
    expect(Math.min(...range(cellCount(mesh)).map((cell) => cellMeasure(mesh, cell)))).toBeGreaterThan(0);
    expect(meshMeasure(mesh) / (Math.PI * thickness * (2 + thickness))).toBeCloseTo(1, 1);
  });

  it('refuses other shapes and cells that do not exist', () => {
    expect(() => refineLocally(jitteredBox(2, 'tensor'), [0])).toThrow(/Split them into simplices/);
    expect(() => refineLocally(jitteredBox(2), [18])).toThrow(/given cell 18, but they run from 0 to 17/);
  });
});

const degrees = (cosine) => (180 / Math.PI) * Math.acos(cosine);

it.each([
  ['triangle', 2, [0, 0, Math.sqrt(3), 0, 0, 1], 30, 90],
  ['quadrilateral', 2, [0, 0, 2, 0, 1, 1, 0, 1], 45, 135],
  ['tetrahedron', 3, [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1], degrees(1 / 3), degrees(1 / 3)],
  ['tetrahedron', 3, [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], degrees(Math.sqrt(1 / 3)), 90],
  ['hexahedron', 3, [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1, 2, 0, 1, 2, 1, 1, 1, 1, 1], 45, 135],
])('meshQuality gives the angles of a %s', (shape, dimension, points, least, greatest) => {
  const quality = meshQuality(createMesh({ shape, dimension, points, cells: range(points.length / dimension) }));
  expect([quality.minAngle, ...quality.minAngles]).toEqual(range(2).fill(expect.closeTo(least, 10)));
  expect([quality.maxAngle, ...quality.maxAngles]).toEqual(range(2).fill(expect.closeTo(greatest, 10)));
});
