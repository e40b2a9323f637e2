import { referenceCells } from '@oseen/geometry';
import { range } from '../language/expression.js';
import { cellRule, referenceNormal } from '../quadrature/cell-rules.js';
import { dualBasis } from './dual-basis.js';
import { checkDegree, family, SIMPLICES, type FiniteElement, type Functional } from './element.js';
import { DATA_DEGREE, facetLattice } from './facet.js';
import { meanOf } from './lagrange.js';
import { evaluate, monomial, monomialsUpTo, multisets, productOf, times, type Polynomial } from './polynomial.js';

/** (Pk)^d */
const vectorPolynomials = (dimension: number, degree: number): Polynomial[][] =>
  monomialsUpTo(dimension, degree).flatMap((axes) =>
    range(dimension).map((i) => range(dimension).map((k) => (k === i ? monomial(dimension, axes) : []))),
  );

/** Nedelec's space of the first kind: (Pk)^d, and the rotations (x_i e_j - x_j e_i) times monomials of degree k. */
function nedelec(dimension: number, degree: number): Polynomial[][] {
  const rotations = multisets(dimension, 2)
    .filter(([i, j]) => i < j)
    .flatMap(([i, j]) =>
      multisets(dimension, degree)
        .filter((axes) => axes.every((axis) => axis >= i))
        .map((axes) =>
          range(dimension).map((k) => {
            if (k === j) return monomial(dimension, [i, ...axes]);
            return k === i ? times(productOf([], -1), monomial(dimension, [j, ...axes])) : [];
          }),
        ),
    );
  return [...vectorPolynomials(dimension, degree), ...rotations];
}

/**
 * Vectors in Pk whose normal component is continuous, on simplices. A space of them has one component, since each
 * basis function is a vector. Brezzi, Douglas and Marini, Numer. Math. 47 (1985) 217-235.
 */
export function bdm(degree: number): FiniteElement {
  checkDegree(degree, 1, 3);
  return family(
    `BDM${degree}`,
    degree,
    (shape) => {
      const all = range(referenceCells[shape].vertices.length);
      const dimension = all.length - 1;
      const onFacets = facetLattice(shape, degree);
      const fluxes = onFacets.map(({ facet, functional }) =>
        functional.map(({ point, weights: [w] }) => ({
          point,
          weights: referenceNormal(shape, facet).map((n) => w * n),
        })),
      );
      const { points, weights } = cellRule(shape, degree - 1 + DATA_DEGREE);
      const moments = nedelec(dimension, degree - 2).map((field): Functional =>
        points.map((point, q) => ({ point, weights: field.map((entry) => weights[q] * evaluate(entry, point)) })),
      );
      const supports = [...onFacets.map(({ support }) => support), ...moments.map(() => all)];
      const functionals = [...fluxes, ...moments];
      return {
        degree,
        piola: true,
        signed: true,
        supports,
        functionals,
        nodes: supports.map((support) => meanOf(shape, support)),
        tabulate: dualBasis(vectorPolynomials(dimension, degree), functionals),
      };
    },
    SIMPLICES,
  );
}
