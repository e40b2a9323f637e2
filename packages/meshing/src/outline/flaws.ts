import { nextEdge, triangleOf } from '../half-edges.js';
import type { Domain } from './domain.js';
import { RESOLUTION, tooNarrow } from './limits.js';
import { angleAt, beside, centroid, distance, orientation, type Point } from './plane.js';
import type { Source } from './span.js';
import type { Triangulation } from './triangulation.js';

export interface Criteria {
  readonly size: (point: Point) => number;
  /** In radians. */
  readonly minAngle: number;
}

/** The largest circumradius over the size. No edge is longer than twice this, and most come out near the size. */
const LARGEST_RADIUS = 0.75;
const NARROWEST_PARTED_CORNER = (80 * Math.PI) / 180;

/** A triangle that is too thin or too large, and the point whose insertion removes it. */
export interface Flaw {
  readonly triangle: number;
  readonly point: Point;
  /** Whether its shortest edge is short enough to stay, so that a good triangle can be built on it. */
  readonly onFront: boolean;
}

/** A function that judges a triangle of the mesh. */
export function flawFinder(
  mesh: Triangulation,
  domain: Domain,
  { size, minAngle }: Criteria,
): (triangle: number) => Flaw | undefined {
  const { points, origins } = mesh;
  const cornersOf = new Map<Source, Point[]>();
  for (const [corner, sources] of domain.sharpCorners) {
    for (const source of sources) cornersOf.set(source, [...(cornersOf.get(source) ?? []), corner]);
  }

  /** No point can improve a triangle whose short edge bridges a sharp corner (Miller, Pav and Walkington, 2003). */
  function bridgesCorner(a: number, b: number, reach: number): boolean {
    const [first, second] = [mesh.spans.get(a), mesh.spans.get(b)];
    if (!first || !second || first.source === second.source) return false;
    return (cornersOf.get(first.source) ?? []).some((corner) => {
      const [toA, toB] = [distance(corner, points[a]), distance(corner, points[b])];
      return cornersOf.get(second.source)?.includes(corner) && toA < reach && Math.abs(toA / toB - 1) < 0.01;
    });
  }

  function flawOf(triangle: number): Flaw | undefined {
    const corners = mesh.corners(triangle);
    const lengths = corners.map((corner, k) => distance(corner, corners[(k + 1) % 3]));
    const shortest = Math.min(...lengths);
    const k = lengths.indexOf(shortest);
    const [a, b, c] = [corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]];
    const radius = (lengths[0] * lengths[1] * lengths[2]) / (2 * orientation(a, b, c));
    const target = size(centroid(a, b, c));
    const edge = 3 * triangle + k;
    const thin =
      shortest < 2 * radius * Math.sin(minAngle) &&
      !bridgesCorner(origins[edge], origins[nextEdge(edge)], 1.5 * target);
    if (!thin && radius <= LARGEST_RADIUS * target) return undefined;
    if (shortest < RESOLUTION * domain.extent) throw tooNarrow(a);

    // Heights over the shortest edge: of the circumcentre, of a barely good triangle, and of one with sides of the size.
    const toCenter = Math.sqrt(Math.max(0, radius ** 2 - shortest ** 2 / 4));
    const side = Math.min(size(beside(a, b, 0.5, 0)), 2 * target);
    const onFront = shortest <= 2 * LARGEST_RADIUS * side;
    const toGood = (0.48 * shortest) / Math.tan(minAngle / 2);
    const toSize = onFront ? Math.sqrt(side ** 2 - shortest ** 2 / 4) : Infinity;
    return { triangle, onFront, point: beside(a, b, 0.5, Math.min(toCenter, toGood, toSize) / shortest) };
  }

  return flawOf;
}

/**
 * A triangle that fills a corner has no interior vertex, which weakens Taylor-Hood elements there. If the corner is
 * wide enough for two, a point on its bisector parts them.
 */
export function cornerFlaws(mesh: Triangulation): Flaw[] {
  return mesh.twins.flatMap((twin, edge) => {
    const [arriving, leaving] = twin < 0 ? [mesh.spanOf(edge), mesh.spanOf(nextEdge(edge))] : [];
    if (!arriving || !leaving) return [];
    const angle = angleAt(leaving.from, leaving.to, arriving.from);
    if (angle < NARROWEST_PARTED_CORNER) return [];
    const [a, b] = [distance(leaving.from, leaving.to), distance(arriving.from, arriving.to)];
    const reach = (0.45 * (a + b)) / a;
    const point = beside(leaving.from, leaving.to, reach * Math.cos(angle / 2), reach * Math.sin(angle / 2));
    return { triangle: triangleOf(edge), point, onFront: true };
  });
}
