import { facetVertices, isSurface, topology, type Mesh, type Surface } from '@oseen/geometry';
import { TupleIndex } from '@oseen/geometry/internal';
import { vertexFinder } from './vertex-finder.js';

/** The part of a mesh's boundary, or of a surface, that another surface lies on. */
export interface Cover {
  /** Facets of the mesh, or triangles of the surface. */
  readonly members: Int32Array;
  /** For each vertex of the other surface, the one at its place, or -1. */
  readonly vertices: Int32Array;
  /** The triangles of the other surface that cover nothing. */
  readonly strays: Int32Array;
}

/** A hundredth of a short edge: more than two files round differently, and less than vertices are apart. */
function reachOf(points: Float64Array, corners: Int32Array, width: number): number {
  const lengths = new Float64Array(corners.length / width).map((_, k) => {
    const [a, b] = [3 * corners[k * width], 3 * corners[k * width + 1]];
    return Math.hypot(points[a] - points[b], points[a + 1] - points[b + 1], points[a + 2] - points[b + 2]);
  });
  return (lengths.sort().find((length, k) => length > 0 && k >= 0.25 * lengths.length - 1) ?? 1) / 100;
}

/** Matches surfaces to the outside of a 3D mesh, or to a surface, by position. Node ids are often wrong or missing. */
export function coverFinder(whole: Mesh | Surface): (part: Surface) => Cover {
  const members = isSurface(whole)
    ? new Int32Array(whole.triangles.length / 3).map((_, k) => k)
    : topology(whole).exteriorFacets;
  const corners = isSurface(whole)
    ? whole.triangles
    : Int32Array.from([...members].flatMap((facet) => facetVertices(whole, facet)));
  const width = corners.length / members.length;
  const used = new Set(corners);
  const find = vertexFinder(whole.points, used, reachOf(whole.points, corners, width));
  // Of vertices at one place, as in a surface that is not welded, one stands for all.
  const standIn = new Int32Array(whole.points.length / 3);
  for (const vertex of used) standIn[vertex] = find(whole.points.subarray(3 * vertex, 3 * vertex + 3));
  const welded = corners.map((vertex) => standIn[vertex]);
  const index = new TupleIndex(3, members.length);
  const tuples = members.map((_, k) => (width === 3 ? index.add(welded, 3 * k) : -1));

  return ({ points, triangles }) => {
    const vertices = new Int32Array(points.length / 3).map((_, k) => find(points.subarray(3 * k, 3 * k + 3)));
    const placed = triangles.map((vertex) => vertices[vertex]);
    const found = new Int32Array(placed.length / 3).map((_, k) => index.find(placed, 3 * k));
    const exact = new Set(found.filter((tuple) => tuple >= 0));
    const others = found.map((_, k) => k).filter((k) => found[k] < 0);
    // A mesh's quadrilaterals and second-order triangles may be cut in other ways, so there only vertices must agree.
    const cornersOf = (triangle: number): number[] => [...placed.subarray(3 * triangle, 3 * triangle + 3)];
    const loose = new Set(isSurface(whole) ? [] : [...others].flatMap(cornersOf));
    const reached = new Set<number>();
    const covered = members.filter((_, k) => {
      if (exact.has(tuples[k])) return true;
      if (!loose.has(welded[k * width])) return false;
      const own = welded.subarray(k * width, (k + 1) * width);
      if (!own.every((vertex) => loose.has(vertex))) return false;
      for (const vertex of own) reached.add(vertex);
      return true;
    });
    const strays = others.filter((k) => reached.size === 0 || cornersOf(k).some((v) => v >= 0 && !reached.has(v)));
    return { members: covered, vertices, strays };
  };
}
