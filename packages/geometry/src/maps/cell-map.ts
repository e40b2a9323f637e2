import { combine, cross, subtract, tripleProduct, UP, type Vector } from '../vector.js';
import type { QuadraturePoint } from './quadrature.js';

/**
 * The map from a reference cell onto a cell or a facet. A `place` in it is the weight of each corner: barycentric in a
 * simplex, and multilinear otherwise. So a place on a facet is the weights of that facet's corners.
 */
export abstract class CellMap {
  constructor(readonly corners: readonly Vector[]) {}

  /** The reference coordinates of the corners. */
  abstract readonly vertices: readonly (readonly number[])[];
  abstract readonly isAffine: boolean;
  /** Integrates the determinant exactly. */
  abstract readonly rule: readonly QuadraturePoint[];
  abstract placeAt(reference: readonly number[]): number[];
  /** The derivatives by the reference coordinates. */
  abstract tangents(place: readonly number[]): Vector[];
  /** Whether a cell's determinant is positive throughout. */
  abstract isValid(): boolean;
  /** The same map, with positions measured from `origin`. */
  protected abstract relativeTo(origin: Vector): CellMap;

  /** The place at which all corners weigh the same. */
  get center(): number[] {
    return this.corners.map(() => 1 / this.corners.length);
  }

  referenceAt(place: readonly number[]): number[] {
    return this.vertices[0].map((_, axis) => this.vertices.reduce((sum, at, k) => sum + place[k] * at[axis], 0));
  }

  position(place: readonly number[]): Vector {
    return combine(this.corners, place);
  }

  /** Points whose convex hull holds the image. */
  controlPoints(): readonly Vector[] {
    return this.corners;
  }

  /** Of a cell. */
  determinant(place: readonly number[]): number {
    const [u, v, w] = this.tangents(place);
    return tripleProduct(u, v, w);
  }

  /** Of a facet. Its length is the ratio of measures. */
  normal(place: readonly number[]): Vector {
    const [u, v = UP] = this.tangents(place);
    return cross(u, v);
  }

  /** The reference coordinates of a point with respect to a cell, if Newton's method converges from `start`. */
  invert(point: Vector, start: readonly number[]): number[] | undefined {
    // Relative to a corner, rounding is that of the cell's size and not of its position.
    const local = this.relativeTo(this.corners[0]);
    const target = subtract(point, this.corners[0]);
    let reference = [...start];
    for (let iteration = 0; iteration < 20; iteration++) {
      const place = this.placeAt(reference);
      const r = subtract(target, local.position(place));
      const [u, v, w] = local.tangents(place);
      const determinant = tripleProduct(u, v, w);
      const step = [tripleProduct(r, v, w), tripleProduct(u, r, w), tripleProduct(u, v, r)].map((x) => x / determinant);
      reference = reference.map((x, k) => x + step[k]);
      if (step.every((x) => Math.abs(x) < 1e-9)) return reference;
    }
    return undefined;
  }
}
