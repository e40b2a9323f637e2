import { referenceCells, type CellShape } from '@oseen/geometry';
import { range } from '../language/expression.js';
import { checkDegree, family, type FiniteElement, type Point, type ReferenceElement } from './element.js';
import { alongAxis, barycentricFactor, evaluate, multisets, productOf } from './polynomial.js';
import type { LinearFactor, Polynomial } from './polynomial.js';

const MAX_DEGREE = 6;

/**
 * Continuous Pk on simplices, and Qk on quadrilaterals and hexahedra. Vertices come first, then edges, faces and the
 * interior: degree 2 has VTK's node order.
 */
export function lagrange(degree: number): FiniteElement {
  checkDegree(degree, 1, MAX_DEGREE);
  return family(`P${degree}`, degree, (shape) => nodalElement(lagrangeNodes(shape, degree), degree));
}

/** Pk or Qk on each cell, with no continuity between cells. Degree 0 has one value per cell. */
export function discontinuous(degree: number): FiniteElement {
  checkDegree(degree, 0, MAX_DEGREE);
  return family(`discontinuous P${degree}`, degree, (shape) => ({
    ...nodalElement(lagrangeNodes(shape, degree), degree),
    supports: undefined,
  }));
}

/** A node, with the function that is 1 there and 0 at the other nodes. */
export interface Node {
  readonly point: Point;
  readonly support: readonly number[];
  readonly basis: Polynomial;
}

export function nodalElement(nodes: readonly Node[], degree: number): ReferenceElement {
  return {
    degree,
    nodes: nodes.map(({ point }) => point),
    supports: nodes.map(({ support }) => support),
    tabulate: (point, derivative) => nodes.map(({ basis }) => evaluate(basis, point, derivative)),
  };
}

/** The mean of some vertices of a reference cell. */
export function meanOf(shape: CellShape, support: readonly number[]): number[] {
  const { vertices } = referenceCells[shape];
  return vertices[0].map((_, axis) => support.reduce((sum, v) => sum + vertices[v][axis], 0) / support.length);
}

/** The product of (k lambda - m) / (m + 1) for m below `count`: Silvester's polynomial. */
export function silvester({ constant, gradient }: LinearFactor, degree: number, count: number): LinearFactor[] {
  return range(count).map((m) => ({
    constant: (degree * constant - m) / (m + 1),
    gradient: gradient.map((slope) => (degree * slope) / (m + 1)),
  }));
}

export function lagrangeNodes(shape: CellShape, degree: number): Node[] {
  const { vertices, edges, facets, isSimplex } = referenceCells[shape];
  const dimension = vertices[0].length;
  const all = range(vertices.length);
  if (degree === 0) return [{ point: meanOf(shape, all), support: all, basis: productOf([]) }];

  const ofSimplex = (support: number[]): Omit<Node, 'point'> => ({
    support,
    basis: productOf(
      all.flatMap((v) =>
        silvester(barycentricFactor(dimension, v), degree, support.filter((other) => other === v).length),
      ),
    ),
  });
  const ofLattice = (index: number): Omit<Node, 'point'> => {
    const steps = range(dimension).map((axis) => Math.floor(index / (degree + 1) ** axis) % (degree + 1));
    const repeats = (v: number): number => steps.reduce((n, i, axis) => n * (vertices[v][axis] ? i : degree - i), 1);
    const factors = steps.flatMap((i, axis) => [
      ...silvester(alongAxis(dimension, axis), degree, i),
      ...silvester(alongAxis(dimension, axis, -1, 1), degree, degree - i),
    ]);
    return { support: all.flatMap((v) => range(repeats(v)).map(() => v)), basis: productOf(factors) };
  };
  const nodes = isSimplex
    ? multisets(vertices.length, degree).map(ofSimplex)
    : range((degree + 1) ** dimension).map(ofLattice);

  const entities = [...all.map((v) => [v]), ...edges, ...facets, all];
  const rank = ({ support }: Omit<Node, 'point'>): number =>
    entities.findIndex((entity) => support.every((v) => entity.includes(v)));
  return nodes.sort((a, b) => rank(a) - rank(b)).map((node) => ({ ...node, point: meanOf(shape, node.support) }));
}
