import type { NoticeListener } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { radiusOf, type Opening } from './opening.js';

/** A capped end of a vessel. */
export interface VesselEnd extends Opening {
  readonly name: string;
  /** What the source called it. */
  readonly patch?: string;
}

/** Areas that agree to this many digits are equal, so that rounding does not decide the order. */
const DIGITS = 5;

/**
 * The inlet is the end that the source calls so, or else the largest. The outlets are numbered by falling area, unless
 * the source numbers them all. Equal ends go by their z, y and x.
 */
export function nameEnds<T extends Omit<VesselEnd, 'name'>>(
  unnamed: readonly T[],
  onNotice?: NoticeListener,
): (T & VesselEnd)[] {
  if (unnamed.length === 0) {
    onNotice?.(
      'The surface has no opening and no flat cap, so all of it is wall. For a flow through it, cut its ends off with planes.',
    );
    return [];
  }
  const rounded = (area: number): number => Number(area.toPrecision(DIGITS));
  const bySize = unnamed.toSorted(
    (a, b) =>
      rounded(b.area) - rounded(a.area) ||
      a.center[2] - b.center[2] ||
      a.center[1] - b.center[1] ||
      a.center[0] - b.center[0],
  );
  const stated = bySize.find(({ patch = '' }) => /(?<![a-z])in(let|flow)/i.test(patch));
  const inlet = stated ?? bySize[0];
  const outlets = bySize.filter((end) => end !== inlet);
  const numbered = outlets.flatMap((_, i) => outlets.find(({ patch }) => patch === `outlet${i + 1}`) ?? []);
  const ends = [inlet, ...(numbered.length === outlets.length ? numbered : outlets)].map((end, i) => ({
    ...end,
    name: i === 0 ? 'inlet' : `outlet${i}`,
  }));
  for (const end of ends.filter(({ name, patch }) => name !== patch)) {
    const diameter = Number((2 * radiusOf(end)).toPrecision(3));
    const source = end.patch === undefined ? '' : ` ("${end.patch}" in the source)`;
    const guess = end === ends[0] && !stated ? ' That is a guess: it is the largest.' : '';
    onNotice?.(`${end.name} is the cap of diameter ${diameter} at ${formatPoint(end.center)}${source}.${guess}`);
  }
  return ends;
}
