import { nextEdge, triangleOf } from '../half-edges.js';
import { tooNarrow } from './limits.js';
import { inCircumcircle, orientation, type Point } from './plane.js';
import type { Span } from './span.js';

/** A side of a cavity, and the edge that faces it from outside, or -1. */
interface Rim {
  readonly from: number;
  readonly to: number;
  readonly outer: number;
}

/** The triangles that a new point replaces. */
export interface Cavity {
  readonly triangles: number[];
  readonly rim: Rim[];
}

/** A constrained Delaunay triangulation. Triangle t has the edges 3t, 3t + 1 and 3t + 2, counterclockwise. */
export class Triangulation {
  private readonly visited: number[] = [];
  private search = 0;
  /** Scratch: for a vertex of a cavity, the new triangle that starts at it. */
  private readonly fan: number[] = [];

  constructor(
    readonly points: Point[],
    /** The vertex at which each edge starts. */
    readonly origins: number[],
    /** The same edge in the neighbouring triangle, or -1 on the boundary. */
    readonly twins: number[],
    /** The boundary span that starts at each boundary vertex. */
    readonly spans: Map<number, Span>,
  ) {}

  get size(): number {
    return this.origins.length / 3;
  }

  corners(triangle: number): [Point, Point, Point] {
    const { points, origins } = this;
    return [points[origins[3 * triangle]], points[origins[3 * triangle + 1]], points[origins[3 * triangle + 2]]];
  }

  /** The span under an edge, if it is on the boundary. */
  spanOf(edge: number): Span | undefined {
    return this.twins[edge] < 0 ? this.spans.get(this.origins[edge]) : undefined;
  }

  /** Bowyer and Watson's cavity: `seed`, and the triangles reached from it whose circumcircles hold the point. */
  cavity(seed: number, point: Point): Cavity {
    const { visited, twins } = this;
    const triangles = [seed];
    const rim: Rim[] = [];
    while (visited.length < this.size) visited.push(0);
    visited[seed] = ++this.search;
    for (const triangle of triangles) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const outer = twins[edge];
        if (outer >= 0 && visited[triangleOf(outer)] === this.search) continue;
        if (outer >= 0 && this.conflicts(triangleOf(outer), point)) {
          visited[triangleOf(outer)] = this.search;
          triangles.push(triangleOf(outer));
        } else rim.push({ from: this.origins[edge], to: this.origins[nextEdge(edge)], outer });
      }
    }
    return { triangles, rim };
  }

  /** Fills a cavity with a fan round the point, and returns the new triangles. */
  insert(point: Point, { triangles, rim }: Cavity): number[] {
    const { origins, twins, points, fan } = this;
    const vertex = points.push(point) - 1;
    while (fan.length < points.length) fan.push(-1);
    const created = rim.map(({ from, to, outer }, i) => {
      if (orientation(points[from], points[to], point) <= 0) throw tooNarrow(point);
      const triangle = triangles[i] ?? this.size;
      const edge = 3 * triangle;
      origins[edge] = from;
      origins[edge + 1] = to;
      origins[edge + 2] = vertex;
      twins[edge] = outer;
      twins[edge + 1] = -1;
      twins[edge + 2] = -1;
      if (outer >= 0) twins[outer] = edge;
      return (fan[from] = triangle);
    });
    rim.forEach(({ to }, i) => {
      if (fan[to] < 0) return;
      twins[3 * created[i] + 1] = 3 * fan[to] + 2;
      twins[3 * fan[to] + 2] = 3 * created[i] + 1;
    });
    for (const { from } of rim) fan[from] = -1;
    return created;
  }

  /** Replaces a boundary edge by the two halves of its span, whose common point may lie on either side of it. */
  splitBoundary(edge: number, [first, second]: Span[]): number[] {
    const [from, to] = [this.origins[edge], this.origins[nextEdge(edge)]];
    this.spans.set(from, first).set(this.points.length, second);
    if (!this.conflicts(triangleOf(edge), first.to)) {
      return this.insert(first.to, { triangles: [], rim: [{ from: to, to: from, outer: edge }] });
    }
    const { triangles, rim } = this.cavity(triangleOf(edge), first.to);
    return this.insert(first.to, { triangles, rim: rim.filter((side) => side.from !== from || side.to !== to) });
  }

  private conflicts(triangle: number, point: Point): boolean {
    const [a, b, c] = this.corners(triangle);
    return inCircumcircle(a, b, c, point);
  }
}
