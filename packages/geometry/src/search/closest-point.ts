import type { CellMap } from '../maps/cell-map.js';
import { addScaled, combine, cross, distance, dot, scale, subtract, type Vector } from '../vector.js';

const clamped = (fraction: number): number => Math.min(1, Math.max(0, fraction || 0));

const nearestOf = (corners: readonly Vector[], candidates: number[][], point: Vector): number[] => {
  const distances = candidates.map((weights) => distance(combine(corners, weights), point));
  return candidates[distances.indexOf(Math.min(...distances))];
};

/** Weights of the corners that give the point of a segment, triangle or flat quadrilateral that is closest to `point`. */
export function closestWeights(corners: readonly Vector[], point: Vector): number[] {
  if (corners.length === 4) {
    const [a, b, c, d] = corners;
    const halves = [[...closestWeights([a, b, c], point), 0], closestWeights([a, c, d], point).toSpliced(1, 0, 0)];
    return nearestOf(corners, halves, point);
  }
  const u = subtract(corners[1], corners[0]);
  const w = subtract(point, corners[0]);
  const ab = clamped(dot(w, u) / dot(u, u));
  if (corners.length === 2) return [1 - ab, ab];
  const v = subtract(corners[2], corners[0]);
  const normal = cross(u, v);
  const s = dot(cross(w, v), normal) / dot(normal, normal);
  const t = dot(cross(u, w), normal) / dot(normal, normal);
  if (s >= 0 && t >= 0 && s + t <= 1) return [1 - s - t, s, t];
  const side = subtract(v, u);
  const bc = clamped(dot(subtract(w, u), side) / dot(side, side));
  const ac = clamped(dot(w, v) / dot(v, v));
  const toAb = distance(scale(ab, u), w);
  const toBc = distance(addScaled(u, bc, side), w);
  const toAc = distance(scale(ac, v), w);
  if (toAb <= toBc && toAb <= toAc) return [1 - ab, ab, 0];
  return toBc <= toAc ? [0, 1 - bc, bc] : [1 - ac, 0, ac];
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
