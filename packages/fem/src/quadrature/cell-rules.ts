import { referenceCells, type CellShape } from '@oseen/geometry';
import { gaussJacobi } from './gauss-jacobi.js';
import { checkQuadratureDegree, simplexRule, type QuadratureRule } from './simplex-rules.js';

/** Gauss's rule on [0, 1]^d, exact for `degree` along each axis. */
function tensorRule(dimension: number, degree: number): QuadratureRule {
  checkQuadratureDegree(degree);
  if (dimension === 0) return { points: [[]], weights: [1] };
  const base = tensorRule(dimension - 1, degree);
  const line = gaussJacobi(Math.floor(degree / 2) + 1, 0);
  return {
    points: line.flatMap(({ point: z }) => base.points.map((point) => [...point, z])),
    weights: line.flatMap(({ weight }) => base.weights.map((other) => weight * other)),
  };
}

/** A rule on a reference cell that is exact for a degree: the total one on a simplex, or else that along each axis. */
export function cellRule(shape: CellShape, degree: number): QuadratureRule {
  const { isSimplex, vertices } = referenceCells[shape];
  return (isSimplex ? simplexRule : tensorRule)(vertices[0].length, degree);
}

/** A rule of one dimension less, moved onto a facet of the reference cell. Its weights stay as they are. */
export function facetRule(shape: CellShape, facet: number, degree: number): QuadratureRule {
  const { isSimplex, vertices } = referenceCells[shape];
  const { points, weights } = (isSimplex ? simplexRule : tensorRule)(vertices[0].length - 1, degree);
  const embed = (point: readonly number[]): number[] =>
    isSimplex
      ? [point.reduce((rest, x) => rest - x, 1), ...point].toSpliced(facet, 0, 0).slice(1)
      : point.toSpliced(facet >> 1, 0, facet % 2);
  return { points: points.map(embed), weights };
}

/** The outward normal of a reference facet, whose length is the facet's measure per weight of `facetRule`. */
export function referenceNormal(shape: CellShape, facet: number): number[] {
  const { isSimplex, vertices } = referenceCells[shape];
  return vertices[0].map((_, axis) => {
    if (isSimplex) return facet === 0 ? 1 : -Number(facet === axis + 1);
    return axis === facet >> 1 ? 2 * (facet % 2) - 1 : 0;
  });
}
