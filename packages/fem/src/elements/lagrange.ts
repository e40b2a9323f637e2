import type { Element, ReferenceElement } from './element.js';

/** The vertex pairs of a simplex's edges, in VTK's order. The first three are a triangle's. */
const EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [1, 3],
  [2, 3],
];
const MAX_DEGREE = 6;

/** Continuous polynomials of a degree. Vertices come first, then edges: degree 2 has VTK's node order. */
export function lagrange(degree: number): Element {
  checkDegree(degree, 1);
  return { name: `P${degree}`, degree, on: (dimension) => lagrangeOn(dimension, degree) };
}

/** Polynomials of a degree on each cell, with no continuity between cells. Degree 0 has one value per cell. */
export function discontinuous(degree: number): Element {
  checkDegree(degree, 0);
  return {
    name: `discontinuous P${degree}`,
    degree,
    on: (dimension) => ({ ...lagrangeOn(dimension, degree), supports: undefined }),
  };
}

function checkDegree(degree: number, lowest: number): void {
  if (Number.isInteger(degree) && degree >= lowest && degree <= MAX_DEGREE) return;
  throw new RangeError(`The degree must be a whole number from ${lowest} to ${MAX_DEGREE}, not ${degree}.`);
}

/** A factor `constant + gradient . x` of a basis function. */
interface LinearFactor {
  readonly constant: number;
  readonly gradient: readonly number[];
}

function lagrangeOn(dimension: number, degree: number): ReferenceElement {
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const supports = multisets(dimension + 1, degree).sort((a, b) => entityRank(a) - entityRank(b));
  // Silvester's formula: with m = 0, 1, ... counting the repeats of vertex v, the product of (k lambda_v - m) / (m + 1).
  const bases = supports.map((support) =>
    support.map((vertex, place): LinearFactor => {
      const m = place - support.indexOf(vertex);
      const slope = (axis: number): number => (vertex === 0 ? -1 : Number(vertex === axis + 1));
      return {
        constant: ((vertex === 0 ? degree : 0) - m) / (m + 1),
        gradient: axes.map((axis) => (degree * slope(axis)) / (m + 1)),
      };
    }),
  );
  const coordinate = (support: number[], axis: number): number =>
    degree === 0 ? 1 / (dimension + 1) : support.filter((vertex) => vertex === axis + 1).length / degree;
  return {
    supports,
    nodes: supports.map((support) => axes.map((axis) => coordinate(support, axis))),
    tabulate: (point, derivative = []) => bases.map((factors) => productDerivative(factors, point, derivative)),
  };
}

function productDerivative(
  factors: readonly LinearFactor[],
  point: readonly number[],
  derivative: readonly number[],
): number {
  let result = derivative.length === 0 ? 1 : 0;
  factors.forEach(({ constant, gradient }, k) => {
    if (derivative.length === 0) result *= gradient.reduce((sum, slope, axis) => sum + slope * point[axis], constant);
    else result += gradient[derivative[0]] * productDerivative(factors.toSpliced(k, 1), point, derivative.slice(1));
  });
  return result;
}

/** All ascending lists of `size` numbers below `limit`, with repeats. */
function multisets(limit: number, size: number): number[][] {
  if (size === 0) return [[]];
  const extend = (start: number[]): number[][] => {
    const lowest = start.at(-1) ?? 0;
    return Array.from({ length: limit - lowest }, (_, k) => [...start, lowest + k]);
  };
  return multisets(limit, size - 1).flatMap(extend);
}

function entityRank(support: number[]): number {
  const vertices = [...new Set(support)];
  const edge = vertices.length === 2 ? EDGES.findIndex(([a, b]) => a === vertices[0] && b === vertices[1]) : 0;
  return vertices.length * EDGES.length + edge;
}
