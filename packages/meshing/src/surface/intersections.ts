import type { Vector } from '@oseen/geometry';
import { addScaled, areaVector, bounds, distance, dot, side, subtract, unit } from '../space.js';
import { cornersOf, treeOf, triangleCount, type Shell } from './shell.js';

const MAX_PLACES = 101;

/** Triangles with a common vertex always touch, so an edge must pass through the other by this part of its length. */
const PIERCING_DEPTH = 1e-3;

/** Where an edge of one triangle meets another triangle. The test is exact. */
function piercing(edges: readonly Vector[], [a, b, c]: readonly Vector[], adjacent: boolean): Vector | undefined {
  const heights = edges.map((corner) => side(a, b, c, corner));
  for (let k = 0; k < 3; k++) {
    const l = (k + 1) % 3;
    const [p, q] = [edges[k], edges[l]];
    if (Math.sign(heights[k]) === Math.sign(heights[l])) continue;
    if (adjacent) {
      const normal = unit(areaVector(a, b, c));
      const depth = Math.min(Math.abs(dot(normal, subtract(p, a))), Math.abs(dot(normal, subtract(q, a))));
      if (heights[k] === 0 || heights[l] === 0 || depth < PIERCING_DEPTH * distance(p, q)) continue;
    }
    const turns = [side(p, q, a, b), side(p, q, b, c), side(p, q, c, a)];
    if (Math.min(...turns) < 0 && Math.max(...turns) > 0) continue;
    return addScaled(p, heights[k] / (heights[k] - heights[l]), subtract(q, p));
  }
  return undefined;
}

/**
 * Places where triangles cross or touch. With `added`, only the triangles from that number on are tested, against all
 * that they share no vertex with.
 */
export function selfIntersections(shell: Shell, added?: number): Vector[] {
  const { triangles } = shell;
  const tree = treeOf(shell);
  const places: Vector[] = [];
  for (let triangle = added ?? 0; triangle < triangleCount(shell) && places.length < MAX_PLACES; triangle++) {
    const own = cornersOf(shell, triangle);
    const [a, b, c] = triangles.subarray(3 * triangle, 3 * triangle + 3);
    const shares = (vertex: number): number => Number(vertex === a || vertex === b || vertex === c);
    tree.searchBox(...bounds(own), (other) => {
      if (other >= triangle) return;
      const shared = shares(triangles[3 * other]) + shares(triangles[3 * other + 1]) + shares(triangles[3 * other + 2]);
      if (shared > (added === undefined ? 1 : 0)) return;
      const corners = cornersOf(shell, other);
      const place = piercing(own, corners, shared > 0) ?? piercing(corners, own, shared > 0);
      if (place) places.push(place);
    });
  }
  return places;
}
