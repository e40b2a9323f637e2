import { beside, distance, type Point } from './plane.js';

/** What the parts of one segment or arc of the outline have in common. */
export interface Source {
  readonly name: string;
  /** Such as "hole 2", for messages. */
  readonly loop: string;
  readonly circle?: { readonly center: Point; readonly radius: number };
}

/** A part of a segment or arc. Spans that meet share the very same point object. */
export interface Span {
  readonly from: Point;
  readonly to: Point;
  /** The angle through which it turns to the left: zero if it is straight. */
  readonly turn: number;
  readonly source: Source;
}

export const spanLength = ({ from, to, turn, source }: Span): number =>
  source.circle ? source.circle.radius * Math.abs(turn) : distance(from, to);

export function pointAlong({ from, to, turn, source }: Span, fraction: number): Point {
  if (!source.circle) return beside(from, to, fraction, 0);
  return beside(source.circle.center, from, Math.cos(fraction * turn), Math.sin(fraction * turn));
}

/** Cuts a span at ascending fractions of its length. */
export function cut(span: Span, fractions: readonly number[]): Span[] {
  const points = [span.from, ...fractions.map((fraction) => pointAlong(span, fraction)), span.to];
  return points.slice(1).map((to, i) => {
    const turn = span.turn * ((fractions[i] ?? 1) - (fractions[i - 1] ?? 0));
    return { from: points[i], to, turn, source: span.source };
  });
}

export const reversed = (span: Span): Span => ({ ...span, from: span.to, to: span.from, turn: -span.turn });

/** The direction of travel, as an angle, at a fraction of the span's length. */
function heading({ from, to, turn, source }: Span, fraction: number): number {
  if (!source.circle) return Math.atan2(to[1] - from[1], to[0] - from[0]);
  const { center } = source.circle;
  return Math.atan2(from[1] - center[1], from[0] - center[0]) + (Math.sign(turn) * Math.PI) / 2 + fraction * turn;
}

/** The angle through which a loop turns to the left where two spans meet, between -pi and pi. */
export function cornerTurn(before: Span, after: Span): number {
  const turn = heading(after, 0) - heading(before, 1);
  return Math.atan2(Math.sin(turn), Math.cos(turn));
}
