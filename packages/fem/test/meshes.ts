import { boxMesh, createMesh, facetVertices } from '@oseen/geometry';
import { seededRandom } from '@oseen/tools/testing';

/** The unit square or cube, with its inner vertices moved at random. */
export function distortedBox(dimension, n, seed = 1) {
  const box = boxMesh({ size: Array(dimension).fill(1), cells: Array(dimension).fill(n) });
  const random = seededRandom(seed);
  const points = box.points.map((x) => (x > 1e-9 && x < 1 - 1e-9 ? x + (0.3 * (random() - 0.5)) / n : x));
  const boundaries = box.boundaries.map(({ id, name, facets }) => ({
    id,
    name,
    facets: [...facets].flatMap((facet) => [...facetVertices(box, facet)]),
  }));
  return createMesh({ dimension, points, cells: box.cells, boundaries });
}

export const facetsOf = (mesh, ...names) =>
  Int32Array.from(mesh.boundaries.filter(({ name }) => names.includes(name)).flatMap(({ facets }) => [...facets]));
