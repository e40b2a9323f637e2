import { checkCount, MAX_BOUNDARY_EDGES, RESOLUTION, tooNarrow } from './limits.js';
import type { Point } from './plane.js';
import { cut, pointAlong, spanLength, type Span } from './span.js';

/** The most that one edge turns. A quadratic edge then follows its circle to 5e-5 of the radius. */
const LARGEST_TURN = Math.PI / 8;
const SAMPLES_PER_EDGE = 4;

/** Cuts a span into edges that each take an equal share of the integral of 1 / size along it. */
export function divide(span: Span, size: (point: Point) => number, edgesSoFar: number): Span[] {
  const length = spanLength(span);
  const density = (at: number): number =>
    Math.max(length / size(pointAlong(span, at)), Math.abs(span.turn) / LARGEST_TURN);
  const samples = [{ at: 0, edges: 0 }];
  for (let at = 0, edges = 0; at < 1;) {
    let step = Math.min(1 - at, 1 / 32, 1 / (SAMPLES_PER_EDGE * density(at)));
    while (step * density(at + step / 2) > 2 / SAMPLES_PER_EDGE) step /= 2;
    if (at + step < 1 && step < RESOLUTION / (2 * SAMPLES_PER_EDGE)) throw tooNarrow(pointAlong(span, at));
    edges += step * density(at + step / 2);
    at += step;
    checkCount(edgesSoFar + edges, MAX_BOUNDARY_EDGES, 'boundary edges');
    samples.push({ at, edges });
  }
  const total = samples[samples.length - 1].edges;
  const count = Math.ceil(total * (1 - 1e-9));
  const fractions: number[] = [];
  for (let edge = 1, i = 1; edge < count; edge++) {
    const goal = (total * edge) / count;
    while (samples[i].edges < goal) i++;
    const [low, high] = [samples[i - 1], samples[i]];
    fractions.push(low.at + ((high.at - low.at) * (goal - low.edges)) / (high.edges - low.edges));
  }
  return cut(span, fractions);
}
