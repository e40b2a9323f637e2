import { MeshError } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import type { Point } from './plane.js';

export const MAX_TRIANGLES = 2_000_000;
export const MAX_BOUNDARY_EDGES = 200_000;

/** The shortest edge, as a part of the outline's extent. */
export const RESOLUTION = 1e-8;

export function checkCount(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw new MeshError(`The mesh would have more than ${limit} ${what}. Use a larger size, or widen narrow gaps.`);
}

export const tooNarrow = (place: Point): MeshError =>
  new MeshError(
    `The outline nearly touches itself, or the size nearly vanishes, at ${formatPoint(place)}: ` +
      `cells there would be under ${RESOLUTION} of its extent. Widen the gap or raise the size.`,
  );
