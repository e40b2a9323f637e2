import { facetVertices, pointLocator, topology, type Mesh } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import type { Point } from '../points.js';
import type { Segment } from './segments.js';

/** More neighbourhoods in one cell more than double the constant of the estimate. */
const CROWDED = 4;

function distanceToEdge([x, y]: Point, [[ax, ay], [bx, by]]: readonly Point[]): number {
  const [dx, dy] = [bx - ax, by - ay];
  const t = Math.min(1, Math.max(0, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)));
  return Math.hypot(x - ax - t * dx, y - ay - t * dy);
}

/** Where the inclusions break what the error estimate (3.5) assumes, in sentences. */
export function brokenAssumptions(mesh: Mesh, segments: readonly Segment[]): string[] {
  const edges = Array.from(topology(mesh).exteriorFacets, (facet) =>
    facetVertices(mesh, facet).map((vertex) => [mesh.points[2 * vertex], mesh.points[2 * vertex + 1]]),
  );
  const tooNear = segments.find(({ middle, meshSize }) =>
    edges.some((edge) => distanceToEdge(middle, edge) < meshSize / 2),
  );

  // The inclusions whose neighbourhoods of width h/2 meet each cell, found from eight points around each segment.
  const reached = new Map<number, Set<number>>();
  let [most, place]: [number, Point] = [0, []];
  for (const { middle, meshSize, inclusion } of segments) {
    for (let k = 0; k <= 8; k++) {
      const [radius, angle] = [k < 8 ? meshSize / 2 : 0, (k * Math.PI) / 4];
      const found = pointLocator(mesh).locate([
        middle[0] + radius * Math.cos(angle),
        middle[1] + radius * Math.sin(angle),
      ]);
      if (!found) continue;
      const inclusions = (reached.get(found.cell) ?? new Set<number>()).add(inclusion);
      reached.set(found.cell, inclusions);
      if (inclusions.size > most) [most, place] = [inclusions.size, middle];
    }
  }
  return [
    tooNear &&
      `An inclusion is within half a cell of the boundary at ${formatPoint(tooNear.middle)}, where the error estimate does not hold. Refine the mesh there.`,
    most > CROWDED &&
      `${most} inclusions lie within half a cell of one cell near ${formatPoint(place)}, and the error bound grows with the root of that number. Refine the mesh there.`,
  ].filter((message) => typeof message === 'string');
}
