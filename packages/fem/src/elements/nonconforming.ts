import { referenceCells, type CellShape } from '@oseen/geometry';
import { range } from '../language/expression.js';
import { dualBasis } from './dual-basis.js';
import { family, SIMPLICES, type FiniteElement, type ReferenceElement } from './element.js';
import { facetLattice } from './facet.js';
import { alongAxis, monomial, monomialsUpTo, productOf, type Polynomial } from './polynomial.js';

const TENSOR_CELLS: readonly CellShape[] = ['quadrilateral', 'hexahedron'];

/**
 * The element whose unknowns are the means over the facets. It holds P1 and, for an even function `theta` given by its
 * coefficients, the differences theta(s) - theta(t) of the coordinates on [-1, 1].
 */
function byFacetMeans(shape: CellShape, theta: readonly number[] = []): ReferenceElement {
  const dimension = referenceCells[shape].vertices[0].length;
  const along = (axis: number, sign: number): Polynomial =>
    theta.flatMap((coefficient, power) =>
      productOf(
        range(power).map(() => alongAxis(dimension, axis, 2, -1)),
        sign * coefficient,
      ),
    );
  const span = [
    ...monomialsUpTo(dimension, 1).map((axes) => monomial(dimension, axes)),
    ...range(theta.length > 0 ? dimension - 1 : 0).map((axis) => [...along(axis, 1), ...along(axis + 1, -1)]),
  ];
  const nodes = facetLattice(shape, 0);
  const functionals = nodes.map(({ functional }) => functional);
  return {
    degree: Math.max(1, theta.length - 1),
    nodes: nodes.map(({ point }) => point),
    supports: nodes.map(({ support }) => support),
    functionals,
    tabulate: dualBasis(
      span.map((polynomial) => [polynomial]),
      functionals,
    ),
  };
}

/** P1 with continuous facet means. Crouzeix and Raviart, RAIRO 7 (1973) 33-75. */
export const crouzeixRaviart = (): FiniteElement =>
  family('Crouzeix-Raviart', 1, (shape) => byFacetMeans(shape), SIMPLICES);

/** P1 and s^2 - t^2. Rannacher and Turek, Numer. Methods Partial Differential Equations 8 (1992) 97-111. */
export const rotatedQ1 = (): FiniteElement =>
  family('rotated Q1', 1, (shape) => byFacetMeans(shape, [0, 0, 1]), TENSOR_CELLS);

/**
 * With theta = 3 s^2 - 5 s^4, a facet's mean is the value at its centre. Douglas, Santos, Sheen and Ye, M2AN 33 (1999)
 * 747-770.
 */
export const dssy = (): FiniteElement =>
  family('DSSY', 1, (shape) => byFacetMeans(shape, [0, 0, 3, 0, -5]), TENSOR_CELLS);
