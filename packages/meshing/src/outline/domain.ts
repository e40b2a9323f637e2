import { MeshError } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { divide } from './divide.js';
import { RESOLUTION, tooNarrow } from './limits.js';
import { distance, orientation, type Point } from './plane.js';
import { separate } from './separate.js';
import { cornerTurn, cut, pointAlong, reversed, spanLength, type Source, type Span } from './span.js';

/** A domain's boundary as short spans that do not meet, each with the domain on its left. */
export interface Domain {
  readonly spans: readonly Span[];
  /** Corners of under 60 degrees, inside or outside, and the two pieces that meet at each. */
  readonly sharpCorners: ReadonlyMap<Point, readonly Source[]>;
  readonly center: Point;
  /** The diagonal of its bounding box. */
  readonly extent: number;
}

function bounds(spans: Span[]): { center: Point; extent: number } {
  const points = spans.flatMap((span) => [0, 0.25, 0.5, 0.75].map((fraction) => pointAlong(span, fraction)));
  const [low, high] = [Math.min, Math.max].map((pick) => points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]));
  return { center: [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2], extent: distance(low, high) };
}

function encloses(loop: Span[], point: Point): boolean {
  let inside = false;
  for (const { from, to } of loop) {
    const upwards = to[1] > point[1];
    if (upwards !== from[1] > point[1] && upwards === orientation(from, to, point) > 0) inside = !inside;
  }
  return inside;
}

function checkHoles([outline, ...holes]: Span[][]): void {
  for (const hole of holes) {
    const { from, source } = hole[0];
    const around = holes.find((other) => other !== hole && encloses(other, from));
    if (!around && encloses(outline, from)) continue;
    const where = around ? `inside ${around[0].source.loop}` : 'outside the outline';
    throw new MeshError(`At ${formatPoint(from)}, ${source.loop} lies ${where}. Move it or remove it.`);
  }
}

function oriented(loop: Span[], counterclockwise: boolean): Span[] {
  const area = loop.reduce((sum, { from, to }) => sum + orientation(loop[0].from, from, to), 0);
  return area > 0 === counterclockwise ? loop : loop.map(reversed).reverse();
}

/** The first loop is the outline, and the others are holes. */
export function createDomain(loops: Span[][], size: (point: Point) => number): Domain {
  const { center, extent } = bounds(loops[0]);
  const sharpCorners = new Map<Point, Source[]>();
  let edges = 0;
  const divided = loops.map((loop) =>
    loop.flatMap((span, i) => {
      const next = loop[(i + 1) % loop.length];
      if (Math.abs(cornerTurn(span, next)) > (2 * Math.PI) / 3) sharpCorners.set(span.to, [span.source, next.source]);
      const parts = divide(span, size, edges);
      edges += parts.length;
      const tiny = parts.find((part) => spanLength(part) < RESOLUTION * extent);
      if (tiny) throw tooNarrow(tiny.from);
      // Two chords alone would enclose nothing.
      return parts.length === 1 && loop.length === 2 ? cut(span, [0.5]) : parts;
    }),
  );
  const apart = separate(divided, RESOLUTION * extent);
  checkHoles(apart);
  return { spans: apart.flatMap((loop, i) => oriented(loop, i === 0)), sharpCorners, center, extent };
}

/**
 * Cuts a span in two. Beside a sharp corner the cut lies a power of two away from it, so that the two sides get
 * matching vertices and stop encroaching on each other (Ruppert's concentric shells).
 */
export function bisect(span: Span, { sharpCorners, extent }: Domain): Span[] {
  const length = spanLength(span);
  if (length < RESOLUTION * extent) throw tooNarrow(span.from);
  const [atStart, atEnd] = [sharpCorners.has(span.from), sharpCorners.has(span.to)];
  if (atStart === atEnd) return cut(span, [0.5]);
  const shell = 2 ** Math.round(Math.log2(length / 2)) / length;
  return cut(span, [atStart ? shell : 1 - shell]);
}
