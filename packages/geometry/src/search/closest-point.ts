import { addScaled, cross, distance, dot, subtract, type Vector } from '../vector.js';

/** The point with the given barycentric weights. */
export const combine = (corners: readonly Vector[], weights: readonly number[]): Vector =>
  corners.reduce((sum, corner, k) => addScaled(sum, weights[k], corner), [0, 0, 0]);

function alongSegment(a: Vector, b: Vector, point: Vector): number {
  const edge = subtract(b, a);
  return Math.min(1, Math.max(0, dot(subtract(point, a), edge) / dot(edge, edge) || 0));
}

/** The barycentric weights of the point of a segment or triangle that is closest to `point`. */
export function closestWeights(corners: readonly Vector[], point: Vector): number[] {
  const [a, b, c] = corners;
  const ab = alongSegment(a, b, point);
  if (corners.length === 2) return [1 - ab, ab];
  const [u, v, w] = [subtract(b, a), subtract(c, a), subtract(point, a)];
  const normal = cross(u, v);
  const s = dot(cross(w, v), normal) / dot(normal, normal);
  const t = dot(cross(u, w), normal) / dot(normal, normal);
  if (s >= 0 && t >= 0 && s + t <= 1) return [1 - s - t, s, t];
  const bc = alongSegment(b, c, point);
  const ca = alongSegment(c, a, point);
  const onEdges = [
    [1 - ab, ab, 0],
    [0, 1 - bc, bc],
    [ca, 0, 1 - ca],
  ];
  const distances = onEdges.map((weights) => distance(combine(corners, weights), point));
  return onEdges[distances.indexOf(Math.min(...distances))];
}
