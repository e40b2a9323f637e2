import { referenceCells } from '../mesh/reference-cell.js';
import { addScaled, subtract, tripleProduct, UP, type Vector } from '../vector.js';
import { CellMap } from './cell-map.js';
import type { QuadraturePoint } from './quadrature.js';

type Vertices = readonly (readonly number[])[];

const weightsAt = (vertices: Vertices, reference: readonly number[]): number[] =>
  vertices.map((at) => at.reduce((weight, bit, axis) => weight * (bit ? reference[axis] : 1 - reference[axis]), 1));

const [SQUARE, CUBE] = [referenceCells.quadrilateral, referenceCells.hexahedron].map(({ vertices, edges }) => ({
  vertices,
  /** The edges along each axis, from 0 to 1. */
  along: vertices[0].map((_, axis) =>
    edges
      .filter(([a, b]) => vertices[a][axis] !== vertices[b][axis])
      .map(([a, b]) => (vertices[a][axis] === 0 ? [a, b] : [b, a])),
  ),
  /** The two-point Gauss rule on each axis. */
  rule: vertices.map((at) => ({
    place: weightsAt(
      vertices,
      at.map((bit) => 0.5 + (bit - 0.5) / Math.sqrt(3)),
    ),
    weight: 1 / vertices.length,
  })),
}));

/** The bilinear map of a quadrilateral, or the trilinear map of a hexahedron. */
export class MultilinearMap extends CellMap {
  readonly isAffine = false;
  private readonly kind = this.corners.length === 4 ? SQUARE : CUBE;
  readonly vertices: Vertices = this.kind.vertices;
  readonly rule: readonly QuadraturePoint[] = this.kind.rule;

  placeAt(reference: readonly number[]): number[] {
    return weightsAt(this.vertices, reference);
  }

  /** Each is a mean of the edges along its axis, in which an edge weighs as much as its two ends. */
  tangents(place: readonly number[]): Vector[] {
    const { corners } = this;
    return this.kind.along.map((edges) =>
      edges.reduce<Vector>(
        (sum, [a, b]) => addScaled(sum, place[a] + place[b], subtract(corners[b], corners[a])),
        [0, 0, 0],
      ),
    );
  }

  /**
   * The determinant is a weighted mean of those that take one edge along each axis. If they do not settle its sign,
   * the cell is halved each way, up to `depth` times; then the corners decide.
   */
  isValid(depth = 4): boolean {
    const { corners, vertices } = this;
    const [us, vs, ws = [UP]] = this.kind.along.map((edges) => edges.map(([a, b]) => subtract(corners[b], corners[a])));
    if (us.every((u) => vs.every((v) => ws.every((w) => tripleProduct(u, v, w) > 0)))) return true;
    if (!vertices.every((at) => this.determinant(this.placeAt(at)) > 0)) return false;
    const part = (corner: readonly number[]): MultilinearMap =>
      new MultilinearMap(vertices.map((at) => this.position(this.placeAt(at.map((x, k) => (x + corner[k]) / 2)))));
    return depth === 0 || vertices.every((corner) => part(corner).isValid(depth - 1));
  }

  protected relativeTo(origin: Vector): CellMap {
    return new MultilinearMap(this.corners.map((corner) => subtract(corner, origin)));
  }
}
