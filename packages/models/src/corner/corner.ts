import { cellCount, cellVertices, facetVertices, MeshError, topology, vertexCount } from '@oseen/geometry';
import type { Mesh } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { distance, pointOf, type Point } from '../points.js';

/** A vertex of the boundary at which the domain's angle exceeds pi. */
export interface Corner {
  readonly point: Point;
  /** omega, in radians. */
  readonly angle: number;
  /** lambda: the velocity grows like r^lambda from the corner. */
  readonly exponent: number;
  /** The length of the shorter boundary edge there. */
  readonly edge: number;
  /** The two boundary edges there. */
  readonly facets: Int32Array;
}

/** The least positive root of sin(lambda omega) + lambda sin(omega), for an angle omega between pi and 2 pi. */
export function cornerExponent(angle: number): number {
  let [low, high] = [0.5, Math.PI / angle];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (Math.sin(middle * angle) + middle * Math.sin(angle) > 0) low = middle;
    else high = middle;
  }
  return low;
}

function anglesAtVertices(mesh: Mesh): Float64Array {
  const angles = new Float64Array(vertexCount(mesh));
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const vertices = [...cellVertices(mesh, cell)];
    vertices.forEach((vertex, k) => {
      const [[x, y], [ax, ay], [bx, by]] = [0, 1, 2].map((next) => pointOf(mesh, vertices[(k + next) % 3]));
      angles[vertex] += Math.atan2(
        (ax - x) * (by - y) - (ay - y) * (bx - x),
        (ax - x) * (bx - x) + (ay - y) * (by - y),
      );
    });
  }
  return angles;
}

/** Without a point to go by, a bend of under 20 degrees is taken for part of a curve. */
const LEAST_BEND = Math.PI / 9;

/** The re-entrant corner within half an edge of a point, or else the only one of the mesh. */
export function findCorner(mesh: Mesh, near?: Point): Corner {
  if (mesh.shape !== 'triangle' || mesh.curved) throw new MeshError('The weighted method needs straight triangles.');
  const [angles, edges] = [anglesAtVertices(mesh), new Map<number, number[]>()];
  for (const facet of topology(mesh).exteriorFacets) {
    for (const vertex of facetVertices(mesh, facet))
      if (angles[vertex] > Math.PI * (1 + 1e-6)) edges.set(vertex, [...(edges.get(vertex) ?? []), facet]);
  }
  const lengthOf = (facet: number): number => {
    const [a, b] = facetVertices(mesh, facet);
    return distance(pointOf(mesh, a), pointOf(mesh, b));
  };
  const corners = [...edges].map(([vertex, facets]) => ({
    point: pointOf(mesh, vertex),
    angle: angles[vertex],
    exponent: cornerExponent(angles[vertex]),
    edge: Math.min(...facets.map(lengthOf)),
    facets: Int32Array.from(facets),
  }));
  const found = corners.filter(({ point, angle, edge }) =>
    near ? distance(point, near) < edge / 2 : angle > Math.PI + LEAST_BEND,
  );
  if (found.length === 1) return found[0];
  if (corners.length === 0)
    throw new MeshError('The mesh has no re-entrant corner, so the weighted method gains nothing.');
  const sharpest = corners.sort((a, b) => b.angle - a.angle).slice(0, 6);
  const problem = near
    ? `No re-entrant corner lies at ${formatPoint(near)}.`
    : 'The method treats one re-entrant corner.';
  throw new MeshError(
    `${problem} Give the point of one, such as ${sharpest.map(({ point }) => formatPoint(point)).join(' or ')}.`,
  );
}
