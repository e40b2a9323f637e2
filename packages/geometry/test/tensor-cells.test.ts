import {
  boxMesh,
  cellCount,
  cellMeasure,
  cellNodes,
  createMesh,
  curveBoundaries,
  extrude,
  facetNormal,
  mapPoints,
  matchFacets,
  meshMeasure,
  pointLocator,
  referenceCells,
  refineUniformly,
  slice,
  splitIntoQuadrilaterals,
  surfaceMeasures,
} from '@oseen/geometry';
import { seededRandom } from '@oseen/tools/testing';
import { describe, expect, it } from 'vitest';
import { chunks, distance, expectSameBody, jitteredBox, positionOf, range, sum } from './inspect.js';

const cube = { shape: 'hexahedron', dimension: 3, points: referenceCells.hexahedron.vertices.flat(), cells: range(8) };
const square = { shape: 'quadrilateral', dimension: 2, points: [0, 0, 1, 0, 1, 1, 0, 1], cells: range(4) };
/** The unit cube under the roof z = 1 + xy. */
const warped = createMesh({ ...cube, points: cube.points.with(20, 2) });

describe.each([
  ['distorted quadrilaterals', jitteredBox(2, 'tensor')],
  ['warped hexahedra', jitteredBox(3, 'tensor')],
  ['split triangles', splitIntoQuadrilaterals(jitteredBox(2)).mesh],
  ['split tetrahedra', splitIntoQuadrilaterals(jitteredBox(3, 'mirrored', 2)).mesh],
])('a unit box of %s', (_, mesh) => {
  const { dimension } = mesh;
  const random = seededRandom(3);

  it('has unit measure and sides, whose normals point out', () => {
    expect(meshMeasure(mesh)).toBeCloseTo(1, 13);
    mesh.boundaries.forEach(({ facets }, side) => {
      const { measure, normal } = surfaceMeasures(mesh, facets);
      expect(measure).toBeCloseTo(1, 13);
      expect(normal[side >> 1]).toBeCloseTo(side % 2 ? 1 : -1, 13);
    });
  });

  it('locates points inside, and projects those outside', () => {
    for (let trial = 0; trial < 40; trial++) {
      const location = { cell: Math.floor(random() * cellCount(mesh)), reference: range(dimension).map(random) };
      const found = pointLocator(mesh).locate(positionOf(mesh, location));
      expect(found.cell).toBe(location.cell);
      expect(distance(found.reference, location.reference)).toBeLessThan(1e-12);
      const point = range(dimension).map(() => 2 * random() - 0.5);
      const clamped = point.map((x) => Math.min(1, Math.max(0, x)));
      expect(distance(positionOf(mesh, pointLocator(mesh).nearest(point)), clamped)).toBeLessThan(1e-6);
    }
  });

  it('refines into cells that follow the map of their parent', () => {
    const refinement = refineUniformly(mesh);
    expectSameBody(mesh, refinement);
    const { vertices } = referenceCells[mesh.shape];
    const reference = range(dimension).map(random);
    refinement.parents.forEach((parent, cell) => {
      const inParent = reference.map((x, axis) => (x + vertices[cell % vertices.length][axis]) / 2);
      const expected = positionOf(mesh, { cell: parent, reference: inParent });
      expect(distance(positionOf(refinement.mesh, { cell, reference }), expected)).toBeLessThan(1e-14);
    });
  });

  it.each([0, 0.37, 0.5, 1])('has a section of unit measure at x = %d', (x) => {
    const [point, normal] = [x, 1].map((first) => [first, 0, 0].slice(0, dimension));
    const { cells, corners } = slice(mesh, { point, normal, nearestPiece: true });
    const measures = chunks(chunks(corners, dimension), dimension).map(([a, b, c], patch) => {
      const xs = chunks(cellNodes(mesh, cells[patch]), dimension).map((node) => node[0]);
      expect(Math.min(...xs) - 1e-15 <= x && x <= Math.max(...xs) + 1e-15).toBe(true);
      return c ? ((b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1])) / 2 : b[1] - a[1];
    });
    expect(sum(measures)).toBeCloseTo(1, 13);
  });
});

it('a warped face has its own volume, normal and nearest points', () => {
  expect(cellMeasure(warped, 0)).toBeCloseTo(1.25, 14);
  expect(distance(facetNormal(warped, 5)([0.3, 0.6, 1]), [-0.6, -0.3, 1])).toBeLessThan(1e-15);
  const { reference } = pointLocator(warped).nearest([0.3 - 0.06, 0.6 - 0.03, 1.18 + 0.1]);
  expect(distance(reference, [0.3, 0.6, 1])).toBeLessThan(1e-6);
});

it('mirrored cells are reoriented', () => {
  expect(cellMeasure(createMesh({ ...square, cells: [3, 2, 1, 0] }), 0)).toBeCloseTo(1, 14);
  expect(cellMeasure(createMesh({ ...cube, cells: [4, 5, 6, 7, 0, 1, 2, 3] }), 0)).toBeCloseTo(1, 14);
});

it.each([
  ['a dart', { ...square, points: [0, 0, 1, 0, 0.2, 0.2, 0, 1] }, /cell 7 at \(0.3, 0.3\) is not convex/],
  ['a straight angle', { ...square, points: [0, 0, 1, 0, 0.5, 0.5, 0, 1] }, /not convex/],
  ['a bow tie', { ...square, cells: [0, 1, 3, 2] }, /in order round it/],
  ['a flat cell', { ...square, points: [0, 0, 1, 0, 2, 0, 3, 0] }, /Degenerate cell 7/],
  ['a half turn', { ...cube, cells: [0, 1, 2, 3, 6, 7, 4, 5] }, /cell 7 .* twisted/],
  ['a repeated cell', { ...cube, cells: [...range(8), 1, 2, 3, 0, 5, 6, 7, 4] }, /cell 9 .* repeats cell 7/],
  ['overlap', { ...square, points: [...square.points, 1, 2, 0, 2], cells: [0, 1, 2, 3, 0, 1, 4, 5] }, /tangled/],
  ['a shape of another dimension', { ...square, shape: 'hexahedron' }, /2D mesh is a triangle or a quadrilateral/],
  ['a curved edge', { ...square, curvedEdges: { ends: [0, 1], midpoints: [0.5, -0.1] } }, /can be curved/],
])('createMesh refuses %s', (_, input, message) => {
  expect(() => createMesh({ ...input, cellIds: [7, 9] })).toThrow(message);
});

it('boundaries of quadrilaterals cannot be curved', () => {
  const mesh = jitteredBox(2, 'tensor');
  expect(() => curveBoundaries(mesh, { xmin: { center: [0.5, 0.5], radius: 1 } })).toThrow(/can be curved/);
});

it('extruded quadrilaterals are hexahedra whose ends match', () => {
  const base = mapPoints(jitteredBox(2, 'tensor'), ([x, y]) => [2 * x, y]);
  const mesh = extrude(base, { length: 3, cells: 2 });
  expect([mesh.shape, cellCount(mesh)]).toEqual(['hexahedron', 2 * cellCount(base)]);
  mesh.boundaries.forEach(({ facets }, k) =>
    expect(surfaceMeasures(mesh, facets).measure).toBeCloseTo([3, 6, 2][k >> 1], 13),
  );
  expect(matchFacets(mesh, mesh.boundaries[4], mesh.boundaries[5]).shift[2]).toBeCloseTo(3, 13);
});

describe('box patterns', () => {
  it.each([
    ['diagonal', [3, 2], 12],
    ['criss-cross', [3, 2], 24],
    ['tensor', [3, 2], 6],
    ['diagonal', [3, 2, 2], 72],
    ['tensor', [3, 2, 2], 12],
  ])('%s fills %j with matching sides', (pattern, cells, count) => {
    const mesh = boxMesh({ size: cells, cells, pattern });
    expect(cellCount(mesh)).toBe(count);
    for (const cell of range(count))
      expect(cellMeasure(mesh, cell) * count).toBeCloseTo(cells.length === 2 ? 6 : 12, 12);
    cells.forEach((size, axis) => {
      expect(matchFacets(mesh, mesh.boundaries[2 * axis], mesh.boundaries[2 * axis + 1]).shift[axis]).toBeCloseTo(
        size,
        13,
      );
    });
  });

  it('diagonals all rise to the right', () => {
    const mesh = boxMesh({ size: [4, 4], cells: [4, 4], pattern: 'diagonal' });
    for (const cell of range(32)) {
      const sums = chunks(cellNodes(mesh, cell), 2).map(sum);
      expect(Math.max(...sums) - Math.min(...sums)).toBe(2);
    }
  });

  it('criss-cross is refused in 3D', () => {
    const attempt = () => boxMesh({ size: [1, 1, 1], cells: [1, 1, 1], pattern: 'criss-cross' });
    expect(attempt).toThrow(/one of mirrored, diagonal, tensor/);
  });
});
