import { MeshError } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { checkCount, MAX_BOUNDARY_EDGES } from './limits.js';
import { angleAt, distance, type Point } from './plane.js';
import { cornerTurn, type Span } from './span.js';

/** A straight segment, or with `center` a circular arc. */
export interface OutlinePiece {
  /** The boundary that it belongs to. Pieces may share a name. */
  readonly name: string;
  /** Default: where the piece before it ends; for the first piece, where the last one ends. */
  readonly from?: readonly number[];
  readonly to: readonly number[];
  readonly center?: readonly number[];
  /** An arc runs counterclockwise unless this is set. */
  readonly clockwise?: boolean;
}

/** A loop that is a whole circle, and the name of its boundary. */
export interface Circle {
  readonly name: string;
  readonly center: readonly number[];
  readonly radius: number;
}

/** A closed curve, which may run either way round. */
export type Loop = Circle | readonly OutlinePiece[];

/** How far ends that should meet, or radii that should agree, may differ in proportion: about five typed digits. */
const TYPING_TOLERANCE = 1e-4;
const SHARPEST_CORNER_DEGREES = 0.1;

function toPoint(values: readonly number[], what: string): Point {
  if (values?.length === 2 && values.every(Number.isFinite)) return [values[0], values[1]];
  throw new MeshError(`${what} must be two finite numbers, not ${JSON.stringify(values)}.`);
}

function circleSpan(circle: Circle, loop: string): Span {
  const { name, radius } = circle;
  const center = toPoint(circle.center, `The center of ${loop}`);
  if (!(radius > 0 && radius < Infinity)) throw new MeshError(`The radius of ${loop} must be positive, not ${radius}.`);
  const start: Point = [center[0] + radius, center[1]];
  return { from: start, to: start, turn: 2 * Math.PI, source: { name, loop, circle: { center, radius } } };
}

function pieceSpan(piece: OutlinePiece, from: Point, to: Point, loop: string, label: string): Span {
  const { name, clockwise } = piece;
  const chord = distance(from, to);
  if (chord === 0) {
    throw new MeshError(
      `${label} starts and ends at ${formatPoint(to)}. Remove it, or give a whole circle by its radius.`,
    );
  }
  const gap = piece.from ? distance(toPoint(piece.from, `${label}: "from"`), from) : 0;
  if (piece.from && gap > TYPING_TOLERANCE * chord) {
    const ends = `starts at ${formatPoint(piece.from)}, but the piece before it ends at ${formatPoint(from)}`;
    throw new MeshError(`${label} ${ends}, so the loop is open. Join them.`);
  }
  if (!piece.center) {
    if (clockwise !== undefined) throw new MeshError(`${label} has "clockwise" but no "center". An arc needs one.`);
    return { from, to, turn: 0, source: { name, loop } };
  }
  const given = toPoint(piece.center, `${label}: "center"`);
  const radii = [distance(given, from), distance(given, to)];
  if (Math.abs(radii[0] - radii[1]) > TYPING_TOLERANCE * Math.min(radii[0], chord)) {
    const found = radii.map((radius) => radius.toPrecision(6)).join(' and ');
    throw new MeshError(`${label} is no arc: its ends lie ${found} from ${formatPoint(given)}. Make these equal.`);
  }
  // The centre slides along the chord until both ends are exactly on the circle.
  const slide = (radii[1] ** 2 - radii[0] ** 2) / (2 * chord ** 2);
  const center: Point = [given[0] + slide * (to[0] - from[0]), given[1] + slide * (to[1] - from[1])];
  const angle = angleAt(center, from, to);
  const direction = clockwise ? -1 : 1;
  const turn = angle * direction > 0 ? angle : angle + 2 * Math.PI * direction;
  return { from, to, turn, source: { name, loop, circle: { center, radius: distance(center, from) } } };
}

function pieceSpans(pieces: readonly OutlinePiece[], loop: string): Span[] {
  if (pieces.length < 2) throw new MeshError(`Give ${loop} at least two pieces, or make it a circle.`);
  checkCount(pieces.length, MAX_BOUNDARY_EDGES, 'boundary edges');
  const labels = pieces.map(({ name }, i) => `Piece ${i + 1} ("${name}") of ${loop}`);
  const ends = pieces.map(({ to }, i) => toPoint(to, `${labels[i]}: "to"`));
  const before = (i: number): number => (i + pieces.length - 1) % pieces.length;
  const spans = pieces.map((piece, i) => pieceSpan(piece, ends[before(i)], ends[i], loop, labels[i]));
  spans.forEach((span, i) => {
    if (Math.abs(cornerTurn(spans[before(i)], span)) <= Math.PI * (1 - SHARPEST_CORNER_DEGREES / 180)) return;
    const corner = `the corner is under ${SHARPEST_CORNER_DEGREES} degrees`;
    throw new MeshError(`${labels[i]} doubles back at ${formatPoint(span.from)}: ${corner}. Open it or cut it off.`);
  });
  return spans;
}

/** The checked pieces of a loop, which is called `label` in messages. */
export function loopSpans(loop: Loop, label: string): Span[] {
  const spans = 'radius' in loop ? [circleSpan(loop, label)] : pieceSpans(loop, label);
  if (spans.every(({ source }) => source.name)) return spans;
  throw new MeshError(`Every part of ${label} needs the name of its boundary.`);
}
