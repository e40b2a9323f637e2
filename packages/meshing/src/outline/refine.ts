import { nextEdge } from '../half-edges.js';
import { bisect, type Domain } from './domain.js';
import { cornerFlaws, flawFinder, type Criteria, type Flaw } from './flaws.js';
import { checkCount } from './limits.js';
import { angleAt, type Point } from './plane.js';
import type { Span } from './span.js';
import type { Triangulation } from './triangulation.js';

/** Parting a corner can bring back a smaller triangle in it, so the attempts are limited. */
const CORNER_ROUNDS = 6;

/** Whether a point is behind an edge, or within the circle that has the edge as its diameter. */
function encroaches(point: Point, from: Point, to: Point): boolean {
  const angle = angleAt(point, from, to);
  return angle <= 0 || angle > 0.5000001 * Math.PI;
}

/** An arc that bulges inwards takes half its turn from the angles at its ends, and must leave most of each. */
function isCramped({ from, to, turn }: Span, apex: Point): boolean {
  return turn < 0 && Math.min(angleAt(from, to, apex), angleAt(to, apex, from)) < -1.1 * turn;
}

/**
 * Ruppert's refinement (J. Algorithms 18, 1995) with off-centres (Ungor, Comput. Geom. 42, 2009), placed and ordered
 * as an advancing front so that most triangles are nearly equilateral (Engwirda and Ivers, CAD 72, 2016).
 */
export function refine(mesh: Triangulation, domain: Domain, criteria: Criteria, maxCells: number): void {
  const { points, origins } = mesh;
  const flawOf = flawFinder(mesh, domain, criteria);
  /** A triangle's slot is reused, so a queued entry counts only while it is the one recorded here. */
  const current: (Flaw | undefined)[] = [];
  const unchecked: number[] = [];
  const front: Flaw[] = [];
  const behind: Flaw[] = [];

  const enqueue = (flaw: Flaw): number => (flaw.onFront ? front : behind).push(flaw);

  function note(triangles: Iterable<number>): void {
    checkCount(mesh.size, maxCells, 'triangles');
    for (const triangle of triangles) {
      const flaw = (current[triangle] = flawOf(triangle));
      if (flaw) enqueue(flaw);
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) if (mesh.twins[edge] < 0) unchecked.push(edge);
    }
  }

  function splitEncroached(): void {
    for (let edge = unchecked.pop(); edge !== undefined; edge = unchecked.pop()) {
      const span = mesh.spanOf(edge);
      const apex = points[origins[nextEdge(nextEdge(edge))]];
      if (span && (encroaches(apex, span.from, span.to) || isCramped(span, apex))) split(edge, span);
    }
  }

  const split = (edge: number, span: Span): void => note(mesh.splitBoundary(edge, bisect(span, domain)));

  function mend(flaw: Flaw): void {
    const cavity = mesh.cavity(flaw.triangle, flaw.point);
    const edges = cavity.rim.some(({ outer }) => outer < 0)
      ? cavity.triangles.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2])
      : [];
    for (const edge of edges) {
      const span = mesh.spanOf(edge);
      if (!span || !encroaches(flaw.point, span.from, span.to)) continue;
      enqueue(flaw);
      return split(edge, span);
    }
    note(mesh.insert(flaw.point, cavity));
  }

  function mendAll(): void {
    while (front.length + behind.length > 0) {
      for (const flaw of front.length > 0 ? front.splice(0) : behind.splice(-1)) {
        if (current[flaw.triangle] !== flaw) continue;
        mend(flaw);
        splitEncroached();
      }
    }
  }

  note(Array(mesh.size).keys());
  splitEncroached();
  mendAll();
  for (let round = 0; round < CORNER_ROUNDS; round++) {
    for (const flaw of cornerFlaws(mesh)) enqueue((current[flaw.triangle] = flaw));
    mendAll();
  }
}
