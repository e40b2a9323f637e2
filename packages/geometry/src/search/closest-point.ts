import type { CellMap } from '../maps/cell-map.js';
import { addScaled, combine, cross, distance, dot, subtract, type Vector } from '../vector.js';

function alongSegment(a: Vector, b: Vector, point: Vector): number {
  const edge = subtract(b, a);
  return Math.min(1, Math.max(0, dot(subtract(point, a), edge) / dot(edge, edge) || 0));
}

const nearestOf = (corners: readonly Vector[], candidates: number[][], point: Vector): number[] => {
  const distances = candidates.map((weights) => distance(combine(corners, weights), point));
  return candidates[distances.indexOf(Math.min(...distances))];
};

/** Weights of the corners that give the point of a segment, triangle or flat quadrilateral that is closest to `point`. */
export function closestWeights(corners: readonly Vector[], point: Vector): number[] {
  const [a, b, c, d] = corners;
  if (corners.length === 4) {
    const halves = [[...closestWeights([a, b, c], point), 0], closestWeights([a, c, d], point).toSpliced(1, 0, 0)];
    return nearestOf(corners, halves, point);
  }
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
  return nearestOf(corners, onEdges, point);
}

/** The same for a facet that may be curved: Gauss-Newton steps, each to the closest point of the tangent facet. */
export function closestPlace(facet: CellMap, point: Vector): number[] {
  const start = closestWeights(facet.corners, point);
  if (facet.isAffine) return start;
  let reference = facet.referenceAt(start);
  const gap = (trial: number[]): number => distance(facet.position(facet.placeAt(trial)), point);
  for (let iteration = 0; iteration < 50; iteration++) {
    const place = facet.placeAt(reference);
    const tangents = facet.tangents(place);
    const origin = subtract(facet.position(place), combine(tangents, reference));
    const flat = facet.vertices.map((at) => addScaled(origin, 1, combine(tangents, at)));
    const goal = facet.referenceAt(closestWeights(flat, point));
    const towards = (step: number): number[] => reference.map((x, k) => x + step * (goal[k] - x));
    // Far from a convex facet, a whole step overshoots.
    let step = 1;
    while (step > 1e-4 && gap(towards(step / 2)) < gap(towards(step))) step /= 2;
    if (gap(towards(step)) >= gap(reference)) break;
    reference = towards(step);
  }
  return facet.placeAt(reference);
}
