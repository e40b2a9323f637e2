import { addScaled, combine, cross, dot, midpoint, subtract, UP, type Vector } from '../vector.js';

/** How far the edge between corners a and b passes from the middle of its chord. */
export interface Bulge {
  readonly a: number;
  readonly b: number;
  readonly offset: Vector;
}

const tripleProduct = (u: Vector, v: Vector, w: Vector = UP): number => dot(cross(u, v), w);

/** All ways to write `total` as a sum of `parts` whole numbers. */
function compositions(total: number, parts: number): number[][] {
  if (parts === 1) return [[total]];
  const firsts = Array.from({ length: total + 1 }, (_, first) => first);
  return firsts.flatMap((first) => compositions(total - first, parts - 1).map((rest) => [first, ...rest]));
}

const SAMPLES = [3, 4].map((corners) => compositions(8, corners).map((place) => place.map((share) => share / 8)));

/**
 * The map x = sum of l_k x_k + sum of 4 l_a l_b d_ab of a segment, triangle or tetrahedron with corners x_k and
 * bulges d_ab. A `place` is all the barycentric coordinates l_k.
 */
export class QuadraticMap {
  constructor(
    readonly corners: readonly Vector[],
    readonly bulges: readonly Bulge[],
  ) {}

  get isStraight(): boolean {
    return this.bulges.length === 0;
  }

  position(place: readonly number[]): Vector {
    let x = combine(this.corners, place);
    for (const { a, b, offset } of this.bulges) x = addScaled(x, 4 * place[a] * place[b], offset);
    return x;
  }

  /** The derivatives by the reference coordinates l_1, l_2, ... */
  tangents(place: readonly number[]): Vector[] {
    const partials = [...this.corners];
    for (const { a, b, offset } of this.bulges) {
      partials[a] = addScaled(partials[a], 4 * place[b], offset);
      partials[b] = addScaled(partials[b], 4 * place[a], offset);
    }
    return partials.slice(1).map((partial) => subtract(partial, partials[0]));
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

  /** Bezier points, whose convex hull holds the image. */
  controlPoints(): Vector[] {
    const { corners } = this;
    return [
      ...corners,
      ...this.bulges.map(({ a, b, offset }) => addScaled(midpoint(corners[a], corners[b]), 2, offset)),
    ];
  }

  /**
   * Whether a cell's determinant is positive throughout. Tangents are affine in the place, so it is a weighted mean of
   * determinants that take each column from some corner. If those do not settle it, a fine lattice is sampled.
   */
  isValid(): boolean {
    const atCorners = this.corners.map((_, k) => this.tangents(this.corners.map((_, j) => Number(j === k))));
    const mixed = atCorners.every(([u]) =>
      atCorners.every(([, v]) => atCorners.every(([, , w]) => tripleProduct(u, v, w) > 0)),
    );
    return mixed || SAMPLES[this.corners.length - 3].every((place) => this.determinant(place) > 0);
  }

  /** The reference coordinates of a point with respect to a cell, if Newton's method converges from `start`. */
  invert(point: Vector, start: readonly number[]): number[] | undefined {
    // Relative to a corner, rounding is that of the cell's size and not of its position.
    const [origin] = this.corners;
    const local = new QuadraticMap(
      this.corners.map((corner) => subtract(corner, origin)),
      this.bulges,
    );
    const target = subtract(point, origin);
    let reference = [...start];
    for (let iteration = 0; iteration < 20; iteration++) {
      const place = [reference.reduce((rest, x) => rest - x, 1), ...reference];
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
