import { MeshError } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { checkCount, MAX_BOUNDARY_EDGES } from './limits.js';
import { beside, distance, orientation, type Point } from './plane.js';
import { cut, spanLength, type Span } from './span.js';

/** A convex set that holds a span and all its parts: its ends, and for an arc the point where their tangents meet. */
function hull({ from, to, turn }: Span): Point[] {
  return turn === 0 ? [from, to] : [from, to, beside(from, to, 0.5, -Math.tan(turn / 2) / 2)];
}

const sides = (polygon: Point[]): Point[][] => polygon.map((point, i) => [point, polygon[(i + 1) % polygon.length]]);

const contains = (polygon: Point[], p: Point): boolean =>
  [1, -1].some((sign) => sides(polygon).every(([a, b]) => sign * orientation(a, b, p) > 0));

const straddles = ([a, b]: Point[], [c, d]: Point[]): boolean =>
  Math.sign(orientation(a, b, c)) * Math.sign(orientation(a, b, d)) < 0;

function distanceToSide([a, b]: Point[], p: Point): number {
  const along = ((p[0] - a[0]) * (b[0] - a[0]) + (p[1] - a[1]) * (b[1] - a[1])) / distance(a, b) ** 2;
  return distance(p, beside(a, b, Math.min(1, Math.max(0, along)), 0));
}

/** A point, other than a shared end, that two hulls have in common to within `resolution`. */
function overlap(first: Point[], second: Point[], resolution: number): Point | undefined {
  const reaches = (other: Point[], p: Point): boolean =>
    contains(other, p) || sides(other).some((side) => distanceToSide(side, p) < resolution);
  const within = (own: Point[], other: Point[]): Point | undefined =>
    own.find((p) => !other.includes(p) && reaches(other, p));
  for (const side of sides(first)) {
    const other = sides(second).find((candidate) => straddles(side, candidate) && straddles(candidate, side));
    if (!other) continue;
    const [before, after] = side.map((end) => orientation(other[0], other[1], end));
    return beside(side[0], side[1], before / (before - after), 0);
  }
  return within(first, second) ?? within(second, first);
}

/** Visits the pairs of spans that are near each other, by a sweep that is oblique so as to miss the usual long sides. */
function forNearPairs(spans: Span[], visit: (a: Span, b: Span) => void): void {
  const range = (span: Span, angle: number): number[] => {
    const shadows = hull(span).map(([x, y]) => x * Math.cos(angle) + y * Math.sin(angle));
    const margin = 0.01 * spanLength(span);
    return [Math.min(...shadows) - margin, Math.max(...shadows) + margin];
  };
  const boxes = spans.map((span) => ({ span, along: range(span, 1), across: range(span, 1 + Math.PI / 2) }));
  boxes.sort((a, b) => a.along[0] - b.along[0]);
  boxes.forEach(({ span, along, across }, i) => {
    for (let j = i + 1; j < boxes.length && boxes[j].along[0] <= along[1]; j++) {
      if (boxes[j].across[0] <= across[1] && across[0] <= boxes[j].across[1]) visit(span, boxes[j].span);
    }
  });
}

/**
 * Halves arcs until no two hulls overlap, so that the chords, however they are divided later, bound the same kind of
 * domain as the curves. Hulls that overlap though they are thinner than `resolution` mean that loops meet.
 */
export function separate(loops: Span[][], resolution: number): Span[][] {
  const halves = new Map<Span, Span[]>();
  const bulge = (span: Span): number => (spanLength(span) * Math.abs(span.turn)) / 8;
  function part(a: Span, b: Span): void {
    const place = overlap(hull(a), hull(b), resolution);
    if (!place) return;
    const [rounder, other] = bulge(a) > bulge(b) ? [a, b] : [b, a];
    if (bulge(rounder) < resolution) {
      const [first, second] = [a, b].map(({ source }) => `"${source.name}" of ${source.loop}`);
      throw new MeshError(`Loops may not cross or touch, but ${first} meets ${second} at ${formatPoint(place)}.`);
    }
    const parts = halves.get(rounder) ?? cut(rounder, [0.5]);
    checkCount(halves.set(rounder, parts).size, MAX_BOUNDARY_EDGES, 'boundary edges');
    for (const half of parts) part(half, other);
  }
  forNearPairs(loops.flat(), part);
  const leaves = (span: Span): Span[] => halves.get(span)?.flatMap(leaves) ?? [span];
  return loops.map((loop) => loop.flatMap(leaves));
}
