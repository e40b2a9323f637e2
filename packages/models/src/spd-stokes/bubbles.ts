import { atNodes, atReference, cellDiameter, cellVertices, discontinuous, expression, facetBubble } from '@oseen/fem';
import { Field, functionSpace, grad, inner, position, sumOver, term } from '@oseen/fem';
import type { FiniteElement, Expression, Operand } from '@oseen/fem';
import { cellVertices as verticesOf, referenceCells, topology, type Mesh } from '@oseen/geometry';
import { jacobi } from '@oseen/preconditioners';
import type { DualNorm } from './dual-norm.js';

/** A cell, or the two cells of a facet, as one of its cells sees it. */
interface Patch {
  readonly bubble: Expression;
  /** x from the patch's centre, over its diameter. */
  readonly local: Expression;
  /** The part of a function of the space that belongs to this patch. */
  coefficient(z: Expression): Expression;
}

const product = (factors: readonly Expression[]): Expression => factors.reduce((a, b) => a.times(b), expression(1));

/** For each facet of a cell, the function of degree 1 that is 0 on it and 1 at the other vertices. */
function facetDistances(mesh: Mesh): Expression[] {
  const { facets, vertices } = referenceCells[mesh.shape];
  const field = new Field(functionSpace(mesh, discontinuous(1), facets.length));
  field.space.cellNodes.forEach((node, place) =>
    facets.forEach(
      (corners, k) => (field.values[node * facets.length + k] = Number(!corners.includes(place % vertices.length))),
    ),
  );
  return facets.map((_, k) => field.at(k));
}

/** For each facet, the largest distance between two vertices of its cells. */
function patchDiameters(mesh: Mesh): Field {
  const field = new Field(functionSpace(mesh, facetBubble()));
  const { dimension: d, points } = mesh;
  const { cellNodes, nodesPerCell: sides } = field.space;
  topology(mesh).neighbors.forEach((other, facet) => {
    const corners = [facet, other < 0 ? facet : other]
      .flatMap((side) => [...verticesOf(mesh, Math.floor(side / sides))])
      .map((vertex) => [...points.subarray(vertex * d, (vertex + 1) * d)]);
    const chords = corners.flatMap((a) => corners.map((b) => Math.hypot(...a.map((x, axis) => x - b[axis]))));
    field.values[cellNodes[facet]] = Math.max(...chords);
  });
  return field;
}

/** The monomials of Pk on simplices and of Qk on other cells, each as the axes that it multiplies. */
function monomials({ shape, dimension }: Mesh, degree: number): number[][] {
  let all: number[][] = [[]];
  for (let axis = 0; axis < dimension; axis++)
    all = all.flatMap((axes) => Array.from({ length: degree + 1 }, (_, n) => [...axes, ...Array(n).fill(axis)]));
  return referenceCells[shape].isSimplex ? all.filter((axes) => axes.length <= degree) : all;
}

/**
 * Stabilisation II, (3.9)-(3.10): each patch adds weight sum_j r(w_j)^2 / sum_j |grad w_j|^2, for the products w_j of
 * its bubble and the monomials. The weight is 1 for a cell and gamma for a facet. Nothing is differentiated twice, and
 * the force is only ever tested with functions in H^1.
 */
export function bubbleNorms(mesh: Mesh, l: number, m: number, gamma: Operand): DualNorm[] {
  const { isSimplex } = referenceCells[mesh.shape];
  const [x, distances, corners] = [position(mesh), facetDistances(mesh), cellVertices(mesh)];

  const norms = (element: FiniteElement, patches: readonly Patch[], degree: number, weight: Operand): DualNorm[] => {
    const shapes = monomials(mesh, degree).map((axes) =>
      patches.map(({ bubble, local }) => product([bubble, ...axes.map((axis) => local.at(axis))])),
    );
    const energies = patches.map((_, k) =>
      sumOver(shapes.map((w) => inner(grad(w[k]), grad(w[k])))).times(mesh.dimension),
    );
    const highest = isSimplex ? degree + mesh.dimension : degree + 2;
    // On a distorted cell, a monomial of Qk has the degree d k along each reference axis.
    const options = { degree: Math.max(2 * highest, isSimplex ? 0 : mesh.dimension * degree + 2 + l) };
    return shapes.map((w) => ({
      ...options,
      space: functionSpace(mesh, element, mesh.dimension),
      shape: (z) => sumOver(patches.map(({ coefficient }, k) => coefficient(z).times(w[k]))),
      gram(z, y) {
        const squares = patches.map(({ coefficient }, k) => inner(coefficient(z), coefficient(y)).times(energies[k]));
        return term('bubble energies', sumOver(squares).over(weight), options);
      },
      invert: jacobi,
    }));
  };

  const cell: Patch = {
    bubble: product(distances),
    local: x.minus(sumOver(corners).over(corners.length)).over(cellDiameter(mesh)),
    coefficient: (z) => z,
  };
  const diameters = atNodes(patchDiameters(mesh));
  const facets = facetBubble()
    .on(mesh.shape)
    .nodes.map((center, k): Patch => ({
      bubble: product(distances.toSpliced(k, 1)),
      local: x.minus(atReference(x, center)).over(diameters[k]),
      coefficient: (z) => atReference(z, center),
    }));
  // These degrees give the inclusions (3.8).
  return [
    ...norms(discontinuous(0), [cell], isSimplex ? Math.max(l - 2, m - 1) : Math.max(l, m), 1),
    ...norms(facetBubble(), facets, isSimplex ? l - 1 : l, gamma),
  ];
}
