import { MeshError } from '@oseen/geometry';
import type { Point } from '../points.js';

/** A closed curve in the plane, which does not cross itself. */
export interface ClosedCurve {
  readonly length: number;
  /** The point at a share of the length, from 0 to 1. */
  at(share: number): Point;
  contains(point: Point): boolean;
}

/** The circle with a centre and a radius. */
export function circleCurve([x, y]: Point, radius: number): ClosedCurve {
  if (!(radius > 0)) throw new MeshError(`A circle needs a positive radius, not ${radius}.`);
  return {
    length: 2 * Math.PI * radius,
    at: (share) => [x + radius * Math.cos(2 * Math.PI * share), y + radius * Math.sin(2 * Math.PI * share)],
    contains: (point) => Math.hypot(point[0] - x, point[1] - y) < radius,
  };
}

/** The last corner is joined to the first. */
export function polygonCurve(corners: readonly Point[]): ClosedCurve {
  const sides = corners.map((from, k) => [from, corners[(k + 1) % corners.length]]);
  const ends = [0];
  for (const [a, b] of sides) ends.push(ends[ends.length - 1] + Math.hypot(b[0] - a[0], b[1] - a[1]));
  const length = ends[sides.length];
  if (!(length > 0 && length < Infinity))
    throw new MeshError('A closed curve needs finite points that are not all the same.');
  return {
    length,
    at(share) {
      const reach = share * length;
      const k = Math.max(0, ends.findIndex((end) => end >= reach && end > 0) - 1);
      const [[a, b], t] = [sides[k], (reach - ends[k]) / (ends[k + 1] - ends[k])];
      return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
    },
    contains([x, y]) {
      if (Math.hypot(x - corners[0][0], y - corners[0][1]) > length / 2) return false;
      const crossed = sides.filter(
        ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]),
      );
      return crossed.length % 2 === 1;
    },
  };
}

const SAMPLES = 2048;

/** The curve that a function traces as t goes from 0 to 1, as a polygon. A smooth one is met to a millionth of its size. */
export function tracedCurve(trace: (t: number) => Point): ClosedCurve {
  const curve = polygonCurve(Array.from({ length: SAMPLES }, (_, k) => trace(k / SAMPLES)));
  const [start, end] = [trace(0), trace(1)];
  if (Math.hypot(end[0] - start[0], end[1] - start[1]) <= 1e-4 * curve.length) return curve;
  throw new MeshError('The curve must end at t = 1 where it starts at t = 0.');
}
