import { slipDirections, type FunctionSpace } from '@oseen/fem';
import { facetVertices, surfaceMeasures, topology, type Mesh } from '@oseen/geometry';
import { cross, type Point } from '../points.js';

/** The sine of the angle below which two directions are one. */
const PARALLEL = 1e-4;
const AXES = [
  [1, 0],
  [0, 1],
];

/** At each node, the tangent of one set of edges and the normal of another, or both axes where two directions meet. */
export function heldDirections(
  space: FunctionSpace,
  tangential: Int32Array,
  normal: Int32Array,
): Map<number, readonly Point[]> {
  const held = new Map<number, readonly Point[]>(slipDirections(space, normal).blocked);
  for (const [node, normals] of slipDirections(space, tangential).blocked) {
    const [first, ...others] = [...normals.map(([x, y]) => [-y, x]), ...(held.get(node) ?? [])];
    held.set(node, others.some((other) => Math.abs(cross(first, other)) > PARALLEL) ? AXES : [first]);
  }
  return held;
}

/** The sine of the turn, 20 degrees, from which a vertex is a corner and not part of a curve. */
const CORNER = 0.34;

/** The re-entrant corners at the ends of some edges of the boundary. */
export function reentrantCorners(mesh: Mesh, facets: Iterable<number>): number[][] {
  const [touched, { exteriorFacets }] = [new Set(facets), topology(mesh)];
  const starting = new Map(Array.from(exteriorFacets, (facet) => [facetVertices(mesh, facet)[0], facet]));
  return [...exteriorFacets].flatMap((facet) => {
    const vertex = facetVertices(mesh, facet)[1];
    const next = starting.get(vertex) ?? facet;
    if (!touched.has(facet) && !touched.has(next)) return [];
    const [a, b] = [facet, next].map((edge) => surfaceMeasures(mesh, [edge]).normal);
    const turn = cross(a, b);
    return turn < -CORNER || (turn < 0 && a[0] * b[0] + a[1] * b[1] < 0)
      ? [[...mesh.points.subarray(2 * vertex, 2 * vertex + 2)]]
      : [];
  });
}
