import { incircle, orient2d } from 'robust-predicates';

export type Point = readonly [x: number, y: number];

export const distance = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** Twice the area of a triangle, positive if it runs counterclockwise. Its sign is exact. */
export const orientation = (a: Point, b: Point, c: Point): number => orient2d(a[0], a[1], c[0], c[1], b[0], b[1]);

/** Whether p lies strictly within the circle through the counterclockwise a, b and c. Exact. */
export const inCircumcircle = (a: Point, b: Point, c: Point, p: Point): boolean =>
  incircle(a[0], a[1], b[0], b[1], c[0], c[1], p[0], p[1]) > 0;

/** The counterclockwise angle at `apex` from a to b, between -pi and pi. */
export function angleAt(apex: Point, a: Point, b: Point): number {
  const dot = (a[0] - apex[0]) * (b[0] - apex[0]) + (a[1] - apex[1]) * (b[1] - apex[1]);
  return Math.atan2(orientation(apex, a, b), dot);
}

/** The point at the fraction `along` of the way from a to b, and `left` times their distance to the left of it. */
export function beside(a: Point, b: Point, along: number, left: number): Point {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  return [a[0] + along * dx - left * dy, a[1] + along * dy + left * dx];
}

export const centroid = (a: Point, b: Point, c: Point): Point => [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3];
