import { referenceCells, type CellShape } from '@oseen/geometry';
import { range } from '../language/expression.js';
import { dualBasis } from './dual-basis.js';
import { checkDegree, family, type FiniteElement } from './element.js';
import { lagrangeNodes, meanOf, nodalElement, type Node } from './lagrange.js';
import { alongAxis, barycentricFactor, evaluate, productOf, type LinearFactor } from './polynomial.js';

/** For each facet, the linear function that is 0 on it and 1 farthest from it. */
function facetDistances(shape: CellShape): LinearFactor[] {
  const { facets, vertices, isSimplex } = referenceCells[shape];
  const dimension = vertices[0].length;
  return facets.map((_, k) =>
    isSimplex ? barycentricFactor(dimension, k) : alongAxis(dimension, k >> 1, k % 2 ? -1 : 1, k % 2),
  );
}

function bubbleAt(shape: CellShape, support: readonly number[], factors: readonly LinearFactor[]): Node {
  const point = meanOf(shape, support);
  return { support, point, basis: productOf(factors, 1 / evaluate(productOf(factors), point)) };
}

const cellBubbleNode = (shape: CellShape): Node =>
  bubbleAt(shape, range(referenceCells[shape].vertices.length), facetDistances(shape));

function cellBubbleDegree(shape: CellShape): number {
  const { isSimplex, vertices } = referenceCells[shape];
  return isSimplex ? vertices.length : 2;
}

/** One function on each cell, which is 1 at its centre and 0 on its boundary. */
export const cellBubble = (): FiniteElement =>
  family('cell bubble', 0, (shape) => nodalElement([cellBubbleNode(shape)], cellBubbleDegree(shape)));

/** One function for each facet, which is 1 at its centre and 0 on the other facets of its cells. */
export const facetBubble = (): FiniteElement =>
  family('facet bubble', 0, (shape) => {
    const { facets, vertices, isSimplex } = referenceCells[shape];
    const nodes = facets.map((corners, k) => bubbleAt(shape, corners, facetDistances(shape).toSpliced(k, 1)));
    return nodalElement(nodes, isSimplex ? vertices.length - 1 : 2);
  });

/**
 * Lagrange's element and the cell bubble, whose node is the centre. Degree 1 is the velocity of the MINI element:
 * Arnold, Brezzi and Fortin, Calcolo 21 (1984) 337-344.
 */
export function withBubble(degree: number): FiniteElement {
  checkDegree(degree, 1, 2);
  return family(`P${degree} with bubble`, degree, (shape) => {
    const bubbleDegree = cellBubbleDegree(shape);
    if (degree >= bubbleDegree) throw new RangeError(`Q${degree} holds the cell bubble already.`);
    const nodes = [...lagrangeNodes(shape, degree), cellBubbleNode(shape)];
    const tabulate = dualBasis(
      nodes.map(({ basis }) => [basis]),
      nodes.map(({ point }) => [{ point, weights: [1] }]),
    );
    return { ...nodalElement(nodes, bubbleDegree), tabulate };
  });
}
