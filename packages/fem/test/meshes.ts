import { boxMesh, createMesh, facetVertices, mapPoints, splitIntoQuadrilaterals } from '@oseen/geometry';
import { seededRandom } from '@oseen/tools/testing';

/** The unit square or cube, with its inner vertices moved at random. */
export function distortedBox(dimension, n, seed = 1, pattern = 'mirrored') {
  const box = boxMesh({ size: Array(dimension).fill(1), cells: Array(dimension).fill(n), pattern });
  const random = seededRandom(seed);
  return mapPoints(box, (point) => point.map((x) => (x > 1e-9 && x < 1 - 1e-9 ? x + (0.3 * (random() - 0.5)) / n : x)));
}

/** The same simplices, each with its vertices in a random order, so that neighbours meet in every way. */
function shuffled(mesh, seed) {
  const random = seededRandom(seed);
  const n = mesh.dimension + 1;
  const cells = Array.from({ length: mesh.cells.length / n }, (_, cell) =>
    [...mesh.cells.subarray(cell * n, (cell + 1) * n)]
      .map((vertex) => [random(), vertex])
      .sort(([a], [b]) => a - b)
      .map(([, vertex]) => vertex),
  ).flat();
  const boundaries = mesh.boundaries.map(({ id, name, facets }) => ({
    id,
    name,
    facets: [...facets].flatMap((facet) => facetVertices(mesh, facet)),
  }));
  return createMesh({ dimension: mesh.dimension, points: mesh.points, cells, boundaries });
}

export const SHAPES = ['triangle', 'tetrahedron', 'quadrilateral', 'hexahedron'];

/** The unit square or cube in cells of a shape, with no regular numbering. */
export function unstructuredBox(shape, n, seed = 1) {
  const simplices = shuffled(distortedBox(2 + (SHAPES.indexOf(shape) % 2), n, seed), seed);
  return simplices.shape === shape ? simplices : splitIntoQuadrilaterals(simplices).mesh;
}

export const facetsOf = (mesh, ...names) =>
  Int32Array.from(mesh.boundaries.filter(({ name }) => names.includes(name)).flatMap(({ facets }) => [...facets]));
