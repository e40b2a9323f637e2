import { referenceCells } from '../mesh/reference-cell.js';
import { addScaled, midpoint, subtract, tripleProduct, type Vector } from '../vector.js';
import { CellMap } from './cell-map.js';
import { simplexRule, type QuadraturePoint } from './quadrature.js';

/** How far the edge between corners a and b passes from the middle of its chord. */
export interface Bulge {
  readonly a: number;
  readonly b: number;
  readonly offset: Vector;
}

/** All ways to write `total` as a sum of `parts` whole numbers. */
function compositions(total: number, parts: number): number[][] {
  if (parts === 1) return [[total]];
  const firsts = Array.from({ length: total + 1 }, (_, first) => first);
  return firsts.flatMap((first) => compositions(total - first, parts - 1).map((rest) => [first, ...rest]));
}

const VERTICES = [[[0], [1]], referenceCells.triangle.vertices, referenceCells.tetrahedron.vertices];

const SAMPLES = [3, 4].map((corners) => compositions(8, corners).map((place) => place.map((share) => share / 8)));

/**
 * The map x = sum of l_k x_k + sum of 4 l_a l_b d_ab of a segment, triangle or tetrahedron with corners x_k and
 * bulges d_ab. A `place` is all the barycentric coordinates l_k.
 */
export class QuadraticMap extends CellMap {
  readonly vertices: readonly (readonly number[])[] = VERTICES[this.corners.length - 2];

  constructor(
    corners: readonly Vector[],
    readonly bulges: readonly Bulge[],
  ) {
    super(corners);
  }

  get isAffine(): boolean {
    return this.bulges.length === 0;
  }

  get rule(): readonly QuadraturePoint[] {
    const dimension = this.corners.length - 1;
    return this.isAffine ? [{ place: this.center, weight: 1 / [1, 1, 2, 6][dimension] }] : simplexRule(dimension);
  }

  placeAt(reference: readonly number[]): number[] {
    return [reference.reduce((rest, x) => rest - x, 1), ...reference];
  }

  override position(place: readonly number[]): Vector {
    let x = super.position(place);
    for (const { a, b, offset } of this.bulges) x = addScaled(x, 4 * place[a] * place[b], offset);
    return x;
  }

  tangents(place: readonly number[]): Vector[] {
    const partials = [...this.corners];
    for (const { a, b, offset } of this.bulges) {
      partials[a] = addScaled(partials[a], 4 * place[b], offset);
      partials[b] = addScaled(partials[b], 4 * place[a], offset);
    }
    return partials.slice(1).map((partial) => subtract(partial, partials[0]));
  }

  /** Those of Bezier. */
  override controlPoints(): Vector[] {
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

  protected relativeTo(origin: Vector): CellMap {
    return new QuadraticMap(
      this.corners.map((corner) => subtract(corner, origin)),
      this.bulges,
    );
  }
}
