import { facetMap } from '../maps/mesh-maps.js';
import { surfaceMeasures } from '../measures/measures.js';
import { formatPoint } from '../shown.js';
import { MeshError } from './mesh-error.js';
import { facetsPerCell, type Boundary, type Mesh } from './mesh.js';
import { pointLocator } from '../search/point-locator.js';
import { addScaled, distance, subtract, toVector } from '../vector.js';

/** Facets, and those that a translation takes them to. */
export interface FacetMatch {
  readonly facets: Int32Array;
  readonly images: Int32Array;
  readonly shift: readonly number[];
}

/** How far a vertex may be from its image, as a part of the facet's shortest edge. */
const TOLERANCE = 1e-3;

/** Pairs the facets of two boundaries, one of which is a shifted copy of the other, or throws a `MeshError`. */
export function matchFacets(mesh: Mesh, from: Boundary, to: Boundary): FacetMatch {
  const { dimension } = mesh;
  const sides = facetsPerCell(mesh);
  const [start, end] = [from, to].map(({ facets }) => toVector(surfaceMeasures(mesh, facets).centroid));
  const shift = subtract(end, start);
  const unmatched = new Set(to.facets);
  const refuse = (own: Boundary, other: Boundary, facet: number): MeshError =>
    new MeshError(
      `The facet of "${own.name}" at ${formatPoint(surfaceMeasures(mesh, [facet]).centroid)} has no twin on ` +
        `"${other.name}". Mesh one side as a shifted copy of the other, as Gmsh's Periodic does.`,
    );

  const images = from.facets.map((facet) => {
    const map = facetMap(mesh, facet);
    const corners = map.corners.map((corner) => addScaled(corner, 1, shift));
    const reach =
      TOLERANCE * Math.min(...corners.map((corner, k) => distance(corner, corners[(k + 1) % corners.length])));
    const center = addScaled(map.position(map.center), 1, shift);
    const { cell } = pointLocator(mesh).nearest(center.slice(0, dimension));
    for (let image = cell * sides; image < (cell + 1) * sides; image++) {
      const found = facetMap(mesh, image).corners;
      const fits = corners.every((corner) => found.some((other) => distance(corner, other) <= reach));
      if (fits && unmatched.delete(image)) return image;
    }
    throw refuse(from, to, facet);
  });
  const [spare] = unmatched;
  if (spare !== undefined) throw refuse(to, from, spare);
  return { facets: from.facets, images, shift: shift.slice(0, dimension) };
}
