import type { SurfaceValues as Wall } from '@oseen/dataflow';
import { allBoundaries } from '@oseen/dataflow/internal';
import { boundingBox, cellCount, surfaceMeasures, type Mesh } from '@oseen/geometry';
import { bodySurface, type BodySurface, type Plane } from '@oseen/view';
import type { Cut, Shape } from '../messages.js';

/** Up to this many cells, pictures show quadratic fields at all their nodes. */
const FINE_PICTURES = 20_000;

function planeOf(mesh: Mesh, { axis, share, side }: Cut): Plane {
  const { min, max } = boundingBox(mesh);
  return {
    point: min.map((low, k) => low + share * (max[k] - low)),
    normal: min.map((_, k) => (k === axis ? side : 0)),
  };
}

/** The middle of the facet that is nearest to the centroid, which itself may lie far from a bent boundary. */
function labelPlace(mesh: Mesh, facets: Int32Array): readonly number[] {
  const { centroid } = surfaceMeasures(mesh, facets);
  const middles = Array.from(facets, (facet) => surfaceMeasures(mesh, [facet]).centroid);
  const distances = middles.map((middle) => Math.hypot(...middle.map((x, axis) => x - centroid[axis])));
  return middles[distances.reduce((best, distance, k) => (distance < distances[best] ? k : best), 0)] ?? centroid;
}

export type Outline = Pick<Shape, 'extent' | 'boundaries'>;

/** What all shapes of a mesh have in common. */
export function outlineOf(mesh: Mesh): Outline {
  const { min, max } = boundingBox(mesh);
  return {
    extent: min.map((low, axis) => [low, max[axis]]),
    boundaries: allBoundaries(mesh).map(({ id, name, facets }) => ({ id, name, position: labelPlace(mesh, facets) })),
  };
}

export const bodyOf = (mesh: Mesh, fine: boolean, cut?: Cut): BodySurface =>
  bodySurface(mesh, {
    boundaries: allBoundaries(mesh),
    subdivide: fine && cellCount(mesh) <= FINE_PICTURES,
    cut: cut && planeOf(mesh, cut),
  });

export const bodyShape = (
  outline: Outline,
  { dimension, points, triangles, edges, boundaries }: BodySurface,
): Shape => ({
  ...outline,
  surface: { dimension, points, triangles },
  edges,
  owners: boundaries,
});

export const wallShape = (outline: Outline, { points, cells }: Wall): Shape => ({
  ...outline,
  surface: { dimension: 3, points, triangles: cells },
  edges: Int32Array.from({ length: 2 * cells.length }, (_, k) => cells[3 * Math.floor(k / 6) + (((k + 1) >> 1) % 3)]),
});
