import { MeshError } from '../mesh/mesh-error.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Surface } from './surface.js';
import { facetVertices, topology } from '../mesh/topology.js';

/** The outside of a mesh of tetrahedra, with its boundaries as patches. Triangle k is exterior facet k of `topology`. */
export function boundarySurface(mesh: Mesh): Surface {
  if (mesh.shape !== 'tetrahedron')
    throw new MeshError(
      `A mesh of ${mesh.shape} cells has no surface of triangles. Give a surface in space, or tetrahedra.`,
    );
  const facets = Array.from(topology(mesh).exteriorFacets);
  const numbers = new Map(facets.map((facet, triangle) => [facet, triangle]));
  return {
    points: mesh.points,
    triangles: Int32Array.from(facets.flatMap((facet) => facetVertices(mesh, facet))),
    patches: mesh.boundaries.map(({ id, name, facets }) => ({
      id,
      name,
      triangles: facets.map((facet) => numbers.get(facet) ?? -1),
    })),
  };
}
