/** A point of a rule on a reference cell, by the weights of the corners there. */
export interface QuadraturePoint {
  readonly place: readonly number[];
  readonly weight: number;
}

/** The four-point Gauss-Legendre rule on [0, 1]. */
const GAUSS = [-1, 1].flatMap((outer) =>
  [-1, 1].map((side) => ({
    x: (1 + side * Math.sqrt((3 + 2 * outer * Math.sqrt(6 / 5)) / 7)) / 2,
    weight: (18 - outer * Math.sqrt(30)) / 72,
  })),
);

const rules: QuadraturePoint[][] = [[{ place: [1], weight: 1 }]];

/** Stroud's conical product, which is exact to degree 8 - `dimension`. */
export function simplexRule(dimension: number): readonly QuadraturePoint[] {
  return (rules[dimension] ??= simplexRule(dimension - 1).flatMap((base) =>
    GAUSS.map(({ x, weight }) => ({
      place: [...base.place.map((share) => share * x), 1 - x],
      weight: base.weight * weight * x ** (dimension - 1),
    })),
  ));
}
