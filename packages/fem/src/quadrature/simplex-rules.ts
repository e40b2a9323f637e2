import { gaussJacobi } from './gauss-jacobi.js';

/** Points on a reference cell, with weights that add up to its measure. */
export interface QuadratureRule {
  readonly points: readonly (readonly number[])[];
  readonly weights: readonly number[];
}

/** A weight, as a share of the simplex, and barycentric coordinates: the rule has each of their permutations. */
type Orbit = [weight: number, ...barycentric: number[]];

const SQRT15 = Math.sqrt(15);
const triple = (weight: number, a: number): Orbit => [weight, a, a, 1 - 2 * a];
const quadruple = (weight: number, a: number): Orbit => [weight, a, a, a, 1 - 3 * a];
const sextuple = (weight: number, a: number): Orbit => [weight, a, a, 0.5 - a, 0.5 - a];

/** Symmetric rules with positive weights, by dimension and degree: Radon (1948), Dunavant (1985), Walkington (2000). */
const SYMMETRIC: Record<number, Record<number, Orbit[]>> = {
  2: {
    2: [triple(1 / 3, 1 / 6)],
    4: [triple(0.2233815896780115, 0.4459484909159649), triple(0.1099517436553219, 0.09157621350977074)],
    5: [
      [9 / 40, 1 / 3, 1 / 3, 1 / 3],
      triple((155 - SQRT15) / 1200, (6 - SQRT15) / 21),
      triple((155 + SQRT15) / 1200, (6 + SQRT15) / 21),
    ],
  },
  3: {
    2: [quadruple(1 / 4, (5 - Math.sqrt(5)) / 20)],
    5: [
      quadruple(0.1126879257180159, 0.3108859192633006),
      quadruple(0.073493043116362, 0.0927352503108912),
      sextuple(0.04254602077708147, 0.04550370412564965),
    ],
  },
};

const MAX_DEGREE = 30;

export function checkQuadratureDegree(degree: number): void {
  if (Number.isInteger(degree) && degree >= 0 && degree <= MAX_DEGREE) return;
  throw new RangeError(`A quadrature degree must be a whole number from 0 to ${MAX_DEGREE}, not ${degree}.`);
}

/** A rule with few points that integrates polynomials of `degree` exactly. */
export function simplexRule(dimension: number, degree: number): QuadratureRule {
  checkQuadratureDegree(degree);
  const orbits = Object.entries(SYMMETRIC[dimension] ?? {}).find(([exact]) => Number(exact) >= degree)?.[1];
  return orbits && degree > 1 ? fromOrbits(orbits, dimension) : collapsedGauss(dimension, Math.floor(degree / 2) + 1);
}

function fromOrbits(orbits: Orbit[], dimension: number): QuadratureRule {
  const measure = dimension === 2 ? 1 / 2 : 1 / 6;
  const all = orbits.flatMap(([weight, ...barycentric]) =>
    permutations(barycentric).map((point) => ({ point: point.slice(1), weight: weight * measure })),
  );
  return { points: all.map(({ point }) => point), weights: all.map(({ weight }) => weight) };
}

function permutations(values: number[]): number[][] {
  if (values.length === 0) return [[]];
  return [...new Set(values)].flatMap((first) =>
    permutations(values.toSpliced(values.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}

/** Stroud's conical product: a simplex is a cone over the simplex of one dimension less. */
function collapsedGauss(dimension: number, n: number): QuadratureRule {
  if (dimension === 0) return { points: [[]], weights: [1] };
  const base = collapsedGauss(dimension - 1, n);
  const heights = gaussJacobi(n, dimension - 1);
  return {
    points: heights.flatMap(({ point: z }) => base.points.map((point) => [...point.map((x) => x * (1 - z)), z])),
    weights: heights.flatMap(({ weight }) => base.weights.map((other) => weight * other)),
  };
}
