import type { Vector } from '@oseen/geometry';
import { addScaled, areaVector, at, distance, dot, meanOf, norm, ORIGIN, subtract, unit } from '../space.js';

/** The flat lid that fits a rim. */
export interface Opening {
  readonly area: number;
  readonly perimeter: number;
  readonly center: Vector;
  /** The unit normal, out of the vessel. */
  readonly normal: Vector;
  /** How far the rim strays from the lid's plane. */
  readonly warp: number;
}

/** The radius of a circle of the same area. */
export const radiusOf = ({ area }: Opening): number => Math.sqrt(area / Math.PI);

export const heightAbove = ({ center, normal }: Pick<Opening, 'center' | 'normal'>, point: Vector): number =>
  dot(subtract(point, center), normal);

/** `rim` runs like the edges of the wall, so clockwise when seen from outside. */
export function openingOf(points: ArrayLike<number>, rim: readonly number[]): Opening {
  const corners = rim.map((vertex) => at(points, vertex));
  const hub = meanOf(corners);
  const sectors = corners.map((corner, i) => [hub, corners[(i + 1) % rim.length], corner] as const);
  const total = sectors.reduce((sum, sector) => addScaled(sum, 1, areaVector(...sector)), ORIGIN);
  const [area, normal] = [norm(total), unit(total)];
  const center = sectors.reduce(
    (sum, sector) => addScaled(sum, dot(areaVector(...sector), normal) / area || 0, subtract(meanOf(sector), hub)),
    hub,
  );
  const perimeter = sectors.reduce((sum, [, a, b]) => sum + distance(a, b), 0);
  const warp = corners.reduce((most, corner) => Math.max(most, Math.abs(heightAbove({ center, normal }, corner))), 0);
  return { area, perimeter, center, normal, warp };
}
