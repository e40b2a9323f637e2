import { cellCount, cellMeasure, cellNodes, facetVertices, referenceCells, topology } from '@oseen/geometry';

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

/** The position of a location, from the quadratic Lagrange basis. */
export function positionOf(mesh, { cell, reference }) {
  const l = [1 - sum(reference), ...reference];
  const basis = [
    ...l.map((x) => x * (2 * x - 1)),
    ...referenceCells[mesh.shape].edges.map(([a, b]) => 4 * l[a] * l[b]),
  ];
  const nodes = chunks(cellNodes(mesh, cell), mesh.dimension);
  return reference.map((_, axis) => sum(nodes.map((node, k) => basis[k] * node[axis])));
}

export function randomLocation(mesh, random) {
  const weights = range(mesh.dimension + 1).map(random);
  return { cell: Math.floor(random() * cellCount(mesh)), reference: weights.slice(1).map((w) => w / sum(weights)) };
}
