import type { QuadraticMap } from '../curved/quadratic-map.js';
import { addScaled, combine, cross, distance, dot, subtract, type Vector } from '../vector.js';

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

/** The same for a facet that may be curved: Gauss-Newton steps, each to the closest point of the tangent facet. */
export function closestPlace(facet: QuadraticMap, point: Vector): number[] {
  let place = closestWeights(facet.corners, point);
  if (facet.isStraight) return place;
  const gap = (trial: number[]): number => distance(facet.position(trial), point);
  for (let iteration = 0; iteration < 50; iteration++) {
    const tangents = facet.tangents(place);
    const origin = subtract(facet.position(place), combine(tangents, place.slice(1)));
    const goal = closestWeights([origin, ...tangents.map((tangent) => addScaled(origin, 1, tangent))], point);
    const towards = (step: number): number[] => place.map((weight, k) => weight + step * (goal[k] - weight));
    // Far from a convex facet, a whole step overshoots.
    let step = 1;
    while (step > 1e-4 && gap(towards(step / 2)) < gap(towards(step))) step /= 2;
    if (gap(towards(step)) >= gap(place)) break;
    place = towards(step);
  }
  return place;
}
