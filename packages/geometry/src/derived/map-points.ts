import { createMesh } from '../mesh/create-mesh.js';
import { curvedEdges } from '../curved/curved-cells.js';
import { MeshError } from '../mesh/mesh-error.js';
import type { Mesh } from '../mesh/mesh.js';
import { facetVertices } from '../mesh/topology.js';
import { formatPoint } from '../shown.js';

/**
 * The mesh with its vertices moved, under their old numbers. Midpoints of curved edges move too, and for them `move`
 * gets no vertex. Round surfaces are forgotten. Throws a `MeshError` if cells collapse or fold over each other.
 */
export function mapPoints(mesh: Mesh, move: (point: number[], vertex?: number) => ArrayLike<number>): Mesh {
  const { shape, dimension, cells, regions } = mesh;
  const moved = (list: Float64Array, areVertices: boolean): Float64Array => {
    const result = new Float64Array(list.length);
    for (let start = 0; start < list.length; start += dimension) {
      const point = Array.from(list.subarray(start, start + dimension));
      const image = move(point, areVertices ? start / dimension : undefined);
      if (image.length !== dimension || !Array.from(image).every(Number.isFinite)) {
        const place = `${formatPoint(point)} was moved to ${formatPoint(image)}`;
        throw new MeshError(`The point ${place}, but it needs ${dimension} finite coordinates.`);
      }
      result.set(image, start);
    }
    return result;
  };
  const { ends, midpoints } = curvedEdges(mesh);
  return createMesh({
    shape,
    dimension,
    points: moved(mesh.points, true),
    cells,
    regions,
    boundaries: mesh.boundaries.map((tag) => ({
      ...tag,
      facets: Array.from(tag.facets).flatMap((facet) => facetVertices(mesh, facet)),
    })),
    curvedEdges: { ends, midpoints: moved(Float64Array.from(midpoints), false) },
  });
}
