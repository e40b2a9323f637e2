import type { Vector } from '@oseen/geometry';
import { triangleOf } from '../half-edges.js';
import { addScaled, meanOf, midpoint, norm, ORIGIN, scale, subtract } from '../space.js';
import type { Shell } from '../surface/shell.js';
import { WALL, type Vessel } from '../surface/vessel.js';
import { curvesAt, markCurves, release } from './curves.js';
import { grade, localRadii } from './radii.js';
import { canFlip, remesh, smallestSine } from './remesh.js';
import { Shape } from './shape.js';
import { setSizes, SIZE_SLOPE, type SizeOptions } from './sizing.js';
import { Skin } from './skin.js';

/** The surface that the tetrahedra must fit. Its vertices are those of the skin, less the removed ones. */
export interface Hull extends Shell {
  readonly regions: Int32Array;
  readonly sizes: Float64Array;
  /** The skin's number for each vertex. */
  readonly vertices: readonly number[];
}

/** How far a triangle's centre may lie from the wall, over its size. On the coarsest round tube it is 0.056. */
const MAX_SAG = 0.07;
const POOR_SINE = Math.sin((20 * Math.PI) / 180);

/** A vessel's surface, remeshed to even triangles, that can be made finer where it gives trouble. */
export class Remesher {
  private readonly skin: Skin;
  private readonly shape: Shape;

  constructor(vessel: Vessel, options: SizeOptions) {
    const skin = (this.skin = new Skin(vessel));
    setSizes(skin, localRadii(skin, vessel), options);
    markCurves(skin, vessel.ends.length + 1);
    this.shape = new Shape(vessel, skin);
    remesh(skin, this.shape, 2);
    // Even triangles give better radii than the rough or long ones of a file.
    setSizes(skin, localRadii(skin, vessel), options);
    this.followCurvature();
    remesh(skin, this.shape, 4);
    for (let round = 0; round < 4; round++) {
      const poor = skin.faces().filter((edge) => smallestSine(...skin.cornersFrom(edge)) < POOR_SINE);
      if (poor.length > 0)
        this.rework(
          poor.flatMap((edge) => this.verticesOf(edge)),
          round === 0 ? 1 : 0.8,
        );
    }
  }

  /** Remeshes round some vertices, free of creases and with their sizes times a factor. */
  rework(vertices: readonly number[], factor: number): void {
    const { skin } = this;
    const distinct = [...new Set(vertices)];
    for (const vertex of distinct) {
      release(skin, vertex);
      skin.sizes[vertex] *= factor;
    }
    skin.active.fill(0);
    for (const vertex of grade(skin, skin.sizes, SIZE_SLOPE, distinct)) {
      for (const edge of skin.fan(vertex)) skin.active[skin.end(edge)] = skin.active[vertex] = 1;
    }
    remesh(skin, this.shape, 4);
  }

  /** Flips the edges whose two triangles are not `present` while the other two are. Returns how many. */
  flipTowards(present: (a: number, b: number, c: number) => boolean): number {
    const { skin } = this;
    let count = 0;
    for (const edge of skin.faces().flatMap((first) => [first, first + 1, first + 2])) {
      const [a, b, c] = this.verticesOf(edge);
      const d = skin.apex(skin.twins[edge]);
      if (present(a, b, c) || present(b, a, d) || !present(a, d, c) || !present(b, c, d) || !canFlip(skin, edge))
        continue;
      const [p, q, r, s] = [a, b, c, d].map((vertex) => skin.point(vertex));
      if (Math.min(smallestSine(p, s, r), smallestSine(q, r, s)) < POOR_SINE) continue;
      skin.flip(edge);
      count++;
    }
    return count;
  }

  /** The triangles as they are now. With `points`, on those of an earlier hull of the same vertices. */
  hull(points?: Float64Array): Hull {
    const { skin } = this;
    const [vertices, faces] = [skin.vertices(), skin.faces()];
    const numbers = new Int32Array(skin.vertexCount);
    vertices.forEach((vertex, i) => (numbers[vertex] = i));
    return {
      points: points ?? this.straddlingPoints(vertices),
      triangles: Int32Array.from(
        faces.flatMap((edge) => this.verticesOf(edge)),
        (vertex) => numbers[vertex],
      ),
      regions: Int32Array.from(faces, (edge) => skin.regions[triangleOf(edge)]),
      sizes: Float64Array.from(vertices, (vertex) => skin.sizes[vertex]),
      vertices,
    };
  }

  private verticesOf(edge: number): number[] {
    return [this.skin.triangles[edge], this.skin.end(edge), this.skin.apex(edge)];
  }

  /** From the centre of an edge's triangle to the wall. */
  private sag(edge: number): Vector {
    const { skin } = this;
    if (skin.regions[triangleOf(edge)] !== WALL) return ORIGIN;
    const center = meanOf(skin.cornersFrom(edge));
    return subtract(this.shape.onWall(center, skin.areaVector(edge), skin.sizes[skin.triangles[edge]] / 2), center);
  }

  /** Shortens the edges, to half at most, where the wall bends more sharply than the vessel's radius suggests. */
  private followCurvature(): void {
    const { skin } = this;
    const sags = new Map(skin.faces().map((edge) => [triangleOf(edge), norm(this.sag(edge))]));
    for (const vertex of skin.vertices()) {
      const fan = skin.fan(vertex);
      const curvature =
        fan.reduce((sum, edge) => sum + (sags.get(triangleOf(edge)) ?? 0) / skin.length(edge) ** 2, 0) / fan.length;
      skin.sizes[vertex] = Math.max(skin.sizes[vertex] / 2, Math.min(skin.sizes[vertex], MAX_SAG / curvature));
    }
    grade(skin, skin.sizes, SIZE_SLOPE, skin.vertices());
  }

  /**
   * Triangles with their corners on a tube lose (size / radius)^2 / 8 of its volume. So each vertex moves out by the
   * mean gap round it, which is 3/4 of that at a triangle's centre, and 2/3 of that halfway along a rim's edge.
   */
  private straddlingPoints(vertices: readonly number[]): Float64Array {
    const { skin, shape } = this;
    const sags = new Map(skin.faces().map((edge) => [triangleOf(edge), this.sag(edge)]));
    const curveSag = (edge: number): Vector => {
      const [a, b] = skin.cornersFrom(edge);
      return subtract(shape.onCurve(skin.curves[edge], midpoint(a, b)), midpoint(a, b));
    };
    const shift = (vertex: number): Vector => {
      if (skin.corners[vertex]) return ORIGIN;
      const held = curvesAt(skin, vertex);
      if (held.length > 0) return scale(2 / 3, meanOf(held.map(curveSag)));
      return scale(3 / 4, meanOf(skin.fan(vertex).map((edge) => sags.get(triangleOf(edge)) ?? ORIGIN)));
    };
    return Float64Array.from(vertices.flatMap((vertex) => addScaled(skin.point(vertex), 1, shift(vertex))));
  }
}
