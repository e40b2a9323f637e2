import { referenceCells, type CellShape } from '@oseen/geometry';
import { denseLu } from '@oseen/linalg';
import { range } from '../language/expression.js';
import { facetRule } from '../quadrature/cell-rules.js';
import { checkDegree, family, SIMPLICES, type FiniteElement, type Functional, type Point } from './element.js';
import { meanOf, silvester, type Node } from './lagrange.js';
import { barycentricFactor, evaluate, multisets, productOf } from './polynomial.js';

/** Degrees of freedom integrate data that are polynomials of this degree exactly. */
export const DATA_DEGREE = 7;

export interface FacetNode extends Node {
  readonly facet: number;
  /** The value at the node of a function's L2 projection on the facet. */
  readonly functional: Functional;
}

/** For Pk on each facet, a lattice of nodes strictly inside it. Beyond degree 0, the cell must be a simplex. */
export function facetLattice(shape: CellShape, degree: number): FacetNode[] {
  const { facets, vertices } = referenceCells[shape];
  return facets.flatMap((corners, facet) => {
    const divisions = degree + corners.length;
    const nodes = multisets(corners.length, degree).map((extra): Node => {
      const support = [...corners, ...extra.map((k) => corners[k])];
      // The lattice of degree k is that of degree k + n without its rim: k lambda becomes (k + n) lambda - 1.
      const factors = corners.flatMap((vertex, k) => {
        const { constant, gradient } = barycentricFactor(vertices[0].length, vertex);
        const shifted = { constant: constant - 1 / divisions, gradient };
        return silvester(shifted, divisions, extra.filter((other) => other === k).length);
      });
      return { support, point: meanOf(shape, support), basis: productOf(factors) };
    });
    const { points, weights } = facetRule(shape, facet, degree + DATA_DEGREE);
    const values = points.map((point) => nodes.map(({ basis }) => evaluate(basis, point)));
    const mass = denseLu(
      nodes.length,
      nodes.flatMap((_, i) =>
        nodes.map((_, j) => weights.reduce((sum, w, q) => sum + w * values[q][i] * values[q][j], 0)),
      ),
    );
    const duals = values.map((atPoint) => mass.solve(atPoint));
    return nodes.map((node, i) => ({
      ...node,
      facet,
      functional: points.map((point, q) => ({ point, weights: [weights[q] * duals[q][i]] })),
    }));
  });
}

function facetAt(point: Point): number {
  const lambdas = [point.reduce((rest, x) => rest - x, 1), ...point];
  const facet = range(lambdas.length).find((k) => Math.abs(lambdas[k]) < 1e-12);
  if (facet === undefined) throw new RangeError('A facet element has values only on facets. Give this term `facets`.');
  return facet;
}

/**
 * Pk on each facet of simplices, with no continuity between facets: the unknowns of hybrid methods. A `signed`
 * function has opposite signs in the two cells of a facet, like a component along each cell's own normal or tangent.
 */
export function facetElement(degree: number, { signed = false } = {}): FiniteElement {
  checkDegree(degree, 0, 3);
  return family(
    `${signed ? 'signed ' : ''}facet P${degree}`,
    degree,
    (shape) => {
      const nodes = facetLattice(shape, degree);
      return {
        degree,
        signed,
        nodes: nodes.map(({ point }) => point),
        supports: nodes.map(({ support }) => support),
        functionals: nodes.map(({ functional }) => functional),
        tabulate(point, derivative = []) {
          if (derivative.length > 0) throw new RangeError('A facet element has no gradient.');
          const here = facetAt(point);
          return nodes.map(({ facet, basis }) => (facet === here ? evaluate(basis, point) : 0));
        },
      };
    },
    SIMPLICES,
  );
}
