import {
  boxMesh,
  cellCount,
  cellMeasure,
  cellNodes,
  curveBoundaries,
  facetVertices,
  mapPoints,
  meshMeasure,
  pipeMesh,
  pointLocator,
  referenceCells,
  surfaceMeasures,
  topology,
} from '@oseen/geometry';
import { seededRandom } from '@oseen/tools/testing';
import { expect } from 'vitest';

export const range = (count) => Array.from({ length: count }, (_, i) => i);

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const chunks = (values, width) =>
  range(values.length / width).map((i) => Array.from(values.slice(i * width, (i + 1) * width)));

export const pointOf = ({ points, dimension }, vertex) => [
  ...points.subarray(vertex * dimension, (vertex + 1) * dimension),
];

export const distance = (a, b) => Math.hypot(...a.map((x, k) => x - b[k]));

export const verticesOf = (mesh, facets) => [...facets].flatMap((facet) => facetVertices(mesh, facet));

export function cellsWithoutInteriorVertex(mesh) {
  const onBoundary = new Set(verticesOf(mesh, topology(mesh).exteriorFacets));
  return chunks(mesh.cells, mesh.dimension + 1).filter((cell) => cell.every((vertex) => onBoundary.has(vertex)));
}

export const taggedFacets = (mesh) => Int32Array.from(mesh.boundaries.flatMap(({ facets }) => [...facets])).sort();

/** The least mean ratio of a tetrahedral mesh, which is 1 for a regular tetrahedron. */
export function worstQuality(mesh) {
  const qualities = chunks(mesh.cells, 4).map((vertices, cell) => {
    const lengths = referenceCells.tetrahedron.edges.map(([a, b]) =>
      distance(pointOf(mesh, vertices[a]), pointOf(mesh, vertices[b])),
    );
    return (12 * (3 * cellMeasure(mesh, cell)) ** (2 / 3)) / sum(lengths.map((length) => length ** 2));
  });
  return qualities.reduce((a, b) => Math.min(a, b));
}

/** The position of a location, from the quadratic or multilinear Lagrange basis. */
export function positionOf(mesh, { cell, reference }) {
  const l = [1 - sum(reference), ...reference];
  const { isSimplex, vertices, edges } = referenceCells[mesh.shape];
  const basis = isSimplex
    ? [...l.map((x) => x * (2 * x - 1)), ...edges.map(([a, b]) => 4 * l[a] * l[b])]
    : vertices.map((at) => at.reduce((product, x, axis) => product * (1 - Math.abs(x - reference[axis])), 1));
  const nodes = chunks(cellNodes(mesh, cell), mesh.dimension);
  return reference.map((_, axis) => sum(nodes.map((node, k) => basis[k] * node[axis])));
}

export function randomLocation(mesh, random) {
  const weights = range(mesh.dimension + 1).map(random);
  return { cell: Math.floor(random() * cellCount(mesh)), reference: weights.slice(1).map((w) => w / sum(weights)) };
}

/** A unit box whose vertices are moved at random, but not off its sides. Every third cell is in a region. */
export function jitteredBox(dimension, pattern = 'mirrored', count = 3, jitter = 0.35) {
  const random = seededRandom(dimension);
  const box = boxMesh({ size: range(dimension).fill(1), cells: range(dimension).fill(count), pattern });
  const regions = [{ id: 4, name: 'thirds', cells: range(cellCount(box)).filter((cell) => cell % 3 === 0) }];
  return mapPoints({ ...box, regions }, (point) =>
    point.map((x) => (x % 1 ? x + (jitter * (random() - 0.5)) / count : x)),
  );
}

export const roundPipe = (options = {}) =>
  curveBoundaries(pipeMesh({ length: 1, radius: 1, around: 8, along: 2, ...options }), {
    wall: { center: [0, 0, 0], axis: [0, 0, 1], radius: 1 },
  });

/** Checks a refinement of a straight mesh that is tagged all round. A hanging vertex would expose untagged facets. */
export function expectSameBody(coarse, { mesh, parents }) {
  expect(mesh.points.subarray(0, coarse.points.length)).toEqual(coarse.points);
  expect(meshMeasure(mesh) / meshMeasure(coarse)).toBeCloseTo(1, 12);
  expect(taggedFacets(mesh)).toEqual(topology(mesh).exteriorFacets);
  coarse.boundaries.forEach(({ id, name, facets }, k) => {
    expect(mesh.boundaries[k]).toMatchObject({ id, name });
    const [before, after] = [surfaceMeasures(coarse, facets), surfaceMeasures(mesh, mesh.boundaries[k].facets)];
    expect(after.measure / before.measure).toBeCloseTo(1, 12);
    expect(distance(after.centroid, before.centroid)).toBeLessThan(1e-12);
  });
  coarse.regions.forEach(({ cells }, k) => {
    const members = new Set(cells);
    expect([...mesh.regions[k].cells]).toEqual(range(parents.length).filter((cell) => members.has(parents[cell])));
  });
  const reference = range(mesh.dimension).fill(0.25);
  const sample = range(parents.length).filter((cell) => cell % Math.ceil(parents.length / 50) === 0);
  expect(sample.map((cell) => pointLocator(coarse).locate(positionOf(mesh, { cell, reference })).cell)).toEqual(
    sample.map((cell) => parents[cell]),
  );
}
