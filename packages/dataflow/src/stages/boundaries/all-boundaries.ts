import { outerFacets } from '@oseen/fem/internal';
import type { Boundary, Mesh } from '@oseen/geometry';

/** The name under which a case can give a condition to the facets that the mesh has not tagged. */
export const UNTAGGED = 'untagged';

/** A mesh's boundaries, and one more for the facets that are in none of them. */
export function allBoundaries(mesh: Mesh): readonly Boundary[] {
  const tagged = new Set(mesh.boundaries.flatMap(({ facets }) => [...facets]));
  const facets = outerFacets(mesh).filter((facet) => !tagged.has(facet));
  return facets.length > 0 ? [...mesh.boundaries, { id: NaN, name: UNTAGGED, facets }] : mesh.boundaries;
}
