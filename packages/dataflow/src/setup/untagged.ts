import { facetVertices, topology, type Mesh } from '@oseen/geometry';
import { findCaps } from '@oseen/meshing';

/**
 * A 3D mesh without any tags, with its flat ends as inlet (the largest) and outlet1, outlet2, ..., and the rest
 * as wall. Undefined for any other mesh, or if it has no flat end.
 */
export function withGuessedCaps(mesh: Mesh): Mesh | undefined {
  if (mesh.dimension === 2 || mesh.boundaries.length > 0) return undefined;
  const { exteriorFacets } = topology(mesh);
  const corners = mesh.shape === 'hexahedron' ? [0, 1, 2, 0, 2, 3] : [0, 1, 2];
  const facetOf = (triangle: number): number => exteriorFacets[Math.floor((3 * triangle) / corners.length)];
  const triangles = Int32Array.from(
    [...exteriorFacets].map((facet) => facetVertices(mesh, facet)).flatMap((own) => corners.map((k) => own[k])),
  );
  const caps = findCaps({ points: mesh.points, triangles, patches: [] }).map((cap, k) => ({
    id: k + 2,
    name: k === 0 ? 'inlet' : `outlet${k}`,
    facets: Int32Array.from(new Set(cap.triangles.map(facetOf))).sort(),
  }));
  if (caps.length === 0) return undefined;
  const capped = new Set(caps.flatMap(({ facets }) => [...facets]));
  const wall = { id: 1, name: 'wall', facets: exteriorFacets.filter((facet) => !capped.has(facet)) };
  return { ...mesh, boundaries: [wall, ...caps] };
}
