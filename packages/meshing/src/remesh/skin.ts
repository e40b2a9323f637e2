import type { Vector } from '@oseen/geometry';
import { withRoom } from '@oseen/geometry/internal';
import { nextEdge, previousEdge, triangleOf } from '../half-edges.js';
import { areaVector, at, distance } from '../space.js';
import { twinsOf } from '../surface/shell.js';
import type { Vessel } from '../surface/vessel.js';

export const NO_CURVE = 0;

/** A closed surface whose edges can be split, flipped and collapsed. Removed parts keep their numbers, marked by -1. */
export class Skin {
  vertexCount: number;
  edgeCount: number;
  points: Float64Array;
  /** The edge length that is wanted at each vertex. */
  sizes: Float64Array;
  /** 1 for the vertices that may not move. */
  corners: Uint8Array;
  /** 1 for the vertices round which remeshing works. */
  active: Uint8Array;
  /** An edge that starts at each vertex. */
  spokes: Int32Array;
  /** The vertex at which each edge starts. */
  triangles: Int32Array;
  twins: Int32Array;
  /** The rim or crease that each edge follows, or `NO_CURVE`. A rim has the number of its cap's region. */
  curves: Int32Array;
  regions: Int32Array;

  constructor({ points, triangles, regions }: Vessel) {
    this.vertexCount = points.length / 3;
    this.edgeCount = triangles.length;
    this.points = points.slice();
    this.sizes = new Float64Array(this.vertexCount);
    this.corners = new Uint8Array(this.vertexCount);
    this.active = new Uint8Array(this.vertexCount).fill(1);
    this.spokes = new Int32Array(this.vertexCount).fill(-1);
    triangles.forEach((vertex, edge) => (this.spokes[vertex] = edge));
    this.triangles = triangles.slice();
    this.twins = twinsOf(triangles);
    this.regions = regions.slice();
    this.curves = this.twins.map((twin, edge) => Math.abs(regions[triangleOf(edge)] - regions[triangleOf(twin)]));
  }

  point(vertex: number): Vector {
    return at(this.points, vertex);
  }

  end(edge: number): number {
    return this.triangles[nextEdge(edge)];
  }

  /** The vertex across an edge's triangle. */
  apex(edge: number): number {
    return this.triangles[previousEdge(edge)];
  }

  length(edge: number): number {
    return distance(this.point(this.triangles[edge]), this.point(this.end(edge)));
  }

  /** The corners of an edge's triangle, from the edge's start. */
  cornersFrom(edge: number): [Vector, Vector, Vector] {
    return [this.point(this.triangles[edge]), this.point(this.end(edge)), this.point(this.apex(edge))];
  }

  areaVector(edge: number): Vector {
    const [a, b, c] = this.cornersFrom(edge);
    return areaVector(a, b, c);
  }

  /** The edges that start at a vertex, counterclockwise. */
  fan(vertex: number): number[] {
    const edges = [this.spokes[vertex]];
    for (let edge = this.twins[previousEdge(edges[0])]; edge !== edges[0]; edge = this.twins[previousEdge(edge)])
      edges.push(edge);
    return edges;
  }

  vertices(): number[] {
    const vertices: number[] = [];
    for (let vertex = 0; vertex < this.vertexCount; vertex++) if (this.spokes[vertex] >= 0) vertices.push(vertex);
    return vertices;
  }

  /** The first edge of each triangle. */
  faces(): number[] {
    const edges: number[] = [];
    for (let edge = 0; edge < this.edgeCount; edge += 3) if (this.triangles[edge] >= 0) edges.push(edge);
    return edges;
  }

  /** Whether an edge is there, is the first of its pair, and has an active end. */
  isDue(edge: number): boolean {
    const from = this.triangles[edge];
    return from >= 0 && edge < this.twins[edge] && this.active[from] + this.active[this.end(edge)] > 0;
  }

  link(edge: number, twin: number, curve: number): void {
    this.twins[edge] = twin;
    this.twins[twin] = edge;
    this.curves[edge] = this.curves[twin] = curve;
  }

  /** Joins the two apexes of an edge instead of its ends. */
  flip(edge: number): void {
    const twin = this.twins[edge];
    const [c, d] = [this.apex(edge), this.apex(twin)];
    const [afterEdge, afterTwin] = [nextEdge(edge), nextEdge(twin)];
    this.takeOver(edge, afterTwin);
    this.takeOver(twin, afterEdge);
    this.start(afterEdge, d);
    this.start(afterTwin, c);
    this.link(afterEdge, afterTwin, NO_CURVE);
  }

  /** Puts a new vertex on an edge. */
  split(edge: number, point: Vector): void {
    const twin = this.twins[edge];
    const vertex = this.addVertex(point, (this.sizes[this.triangles[edge]] + this.sizes[this.end(edge)]) / 2);
    const curve = this.curves[edge];
    const [edgeRest, twinRest] = [edge, twin].map((half) => {
      const rest = this.addTriangle(this.regions[triangleOf(half)]);
      this.start(rest, vertex);
      this.start(rest + 2, this.apex(half));
      this.takeOver(rest + 1, nextEdge(half));
      this.start(nextEdge(half), vertex);
      this.link(nextEdge(half), rest + 2, NO_CURVE);
      return rest;
    });
    this.link(edge, twinRest, curve);
    this.link(twin, edgeRest, curve);
  }

  /** Merges the start of an edge into its end. */
  collapse(edge: number): void {
    const [from, to] = [this.triangles[edge], this.end(edge)];
    for (const spoke of this.fan(from)) this.triangles[spoke] = to;
    for (const half of [edge, this.twins[edge]]) {
      const [after, before] = [this.twins[nextEdge(half)], this.twins[previousEdge(half)]];
      this.link(after, before, Math.max(this.curves[after], this.curves[before]));
      this.spokes[this.triangles[after]] = after;
      this.spokes[to] = before;
      this.triangles.fill(-1, half - (half % 3), half - (half % 3) + 3);
    }
    this.spokes[from] = -1;
  }

  private start(edge: number, vertex: number): void {
    this.triangles[edge] = vertex;
    this.spokes[vertex] = edge;
  }

  /** Gives an edge the start and the twin of another. */
  private takeOver(edge: number, old: number): void {
    this.start(edge, this.triangles[old]);
    this.link(edge, this.twins[old], this.curves[old]);
  }

  private addVertex(point: Vector, size: number): number {
    const vertex = this.vertexCount++;
    this.points = withRoom(this.points, 3 * vertex + 3);
    this.sizes = withRoom(this.sizes, vertex + 1);
    this.corners = withRoom(this.corners, vertex + 1);
    this.active = withRoom(this.active, vertex + 1);
    this.spokes = withRoom(this.spokes, vertex + 1);
    this.points.set(point, 3 * vertex);
    this.sizes[vertex] = size;
    this.active[vertex] = 1;
    return vertex;
  }

  /** Returns its first edge. */
  private addTriangle(region: number): number {
    this.edgeCount += 3;
    this.triangles = withRoom(this.triangles, this.edgeCount);
    this.twins = withRoom(this.twins, this.edgeCount);
    this.curves = withRoom(this.curves, this.edgeCount);
    this.regions = withRoom(this.regions, this.edgeCount / 3);
    this.regions[this.edgeCount / 3 - 1] = region;
    return this.edgeCount - 3;
  }
}
