import type { Vector } from '@oseen/geometry';
import { vectors } from '@oseen/geometry/internal';
import { orient3d } from 'robust-predicates';

export const { addScaled, combine, cross, distance, dot, meanOf, midpoint, norm, scale, subtract, unit } = vectors;

export const ORIGIN: Vector = [0, 0, 0];

export const at = (points: ArrayLike<number>, vertex: number): Vector => [
  points[3 * vertex],
  points[3 * vertex + 1],
  points[3 * vertex + 2],
];

/** A triangle's right-handed normal, as long as its area. */
export const areaVector = (a: Vector, b: Vector, c: Vector): Vector =>
  scale(0.5, cross(subtract(b, a), subtract(c, a)));

/** Positive if p lies on the side of the triangle that its normal points to. The sign is exact. */
export const side = (a: Vector, b: Vector, c: Vector, p: Vector): number =>
  -orient3d(a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2], p[0], p[1], p[2]);

export const cosDegrees = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);

/** Two unit vectors that make a right-handed frame with a third. */
export function tangents(normal: Vector): [Vector, Vector] {
  const first = unit(cross(normal, Math.abs(normal[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  return [first, cross(normal, first)];
}

/** The least and greatest coordinates of some points. */
export function bounds(points: readonly Vector[]): [low: Vector, high: Vector] {
  const extreme = (pick: typeof Math.min): Vector =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1]), pick(a[2], b[2])]);
  return [extreme(Math.min), extreme(Math.max)];
}
