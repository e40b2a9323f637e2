import { cellRule, discontinuous, dot, Field, functionSpace, grad, Integral, sumOver } from '@oseen/fem';
import type { Expression, IntegralOptions, Operand, QuadratureRule } from '@oseen/fem';
import { cellCount, facetVertices, referenceCells, topology, type Mesh } from '@oseen/geometry';
import type { Squares } from './estimate.js';
import { addToCells } from './residual.js';

/** R(w) = (cells, w) + the sum of (value, w) over facets. An interior facet is listed once. */
export interface StrongResidual {
  readonly cells: Expression;
  readonly facets: readonly { readonly facets: Int32Array; readonly value: Expression }[];
}

/** a(z, w) = diffusion (grad z, grad w) + reaction (z, w) */
export interface EnergyNorm {
  readonly diffusion: number;
  readonly reaction: number;
}

/** A facet's residual has no direction if it moves the bubble this much less than its cells' residuals do. */
const NEGLIGIBLE = 1e-10;
const DEGREE = { 2: 8, 3: 7 };

const productOf = (factors: readonly Expression[]): Expression => factors.reduce((a, b) => a.times(b));
const inner = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, c) => sum + value * b[c], 0);

/** The barycentric coordinates of the reference cell, which vanish on curved facets too. */
function referenceCoordinates(mesh: Mesh): Expression[] {
  const space = functionSpace(mesh, discontinuous(1));
  return referenceCells[mesh.shape].vertices.map((_, vertex) => {
    const values = new Float64Array(space.size);
    space.cellNodes.forEach((node, k) => (values[node] = Number(k % space.nodesPerCell === vertex)));
    return new Field(space, values);
  });
}

/** The components of an integral, for each cell or facet of its domain. */
function integralsOver(mesh: Mesh, integrand: Operand, options: IntegralOptions): (place: number) => Float64Array {
  using integral = new Integral(mesh, integrand, options);
  const parts = integral.parts();
  const width = parts.length / ((options.facets ?? options.cells)?.length ?? cellCount(mesh));
  return (place) => parts.subarray(place * width, (place + 1) * width);
}

/** The bubble of the facet opposite a vertex, on the simplex whose apex is moved towards it to `height` times as far. */
function squeezedBubble(mesh: Mesh, coordinates: readonly Expression[], apex: number, height: number) {
  const d = mesh.dimension;
  const shift = coordinates[apex].times((1 - height) / (height * d));
  const { vertices } = referenceCells[mesh.shape];
  const toBase = vertices[apex].map((x) => (1 - x) / d - x);
  const { points, weights } = cellRule(mesh.shape, DEGREE[d]);
  const rule: QuadratureRule = {
    points: points.map((point) => {
      const lambda = apex === 0 ? point.reduce((rest, x) => rest - x, 1) : point[apex - 1];
      return point.map((x, axis) => x + lambda * (1 - height) * toBase[axis]);
    }),
    weights: weights.map((weight) => weight * height),
  };
  return { bubble: productOf(coordinates.toSpliced(apex, 1).map((lambda) => lambda.minus(shift))), rule };
}

/** min(1, sqrt(diffusion / reaction) / h), to the nearest power of 2, since each height is compiled. */
function heightOver(mesh: Mesh, facet: number, { diffusion, reaction }: EnergyNorm): number {
  if (reaction === 0) return 1;
  const { points, dimension: d } = mesh;
  const corners = facetVertices(mesh, facet).map((vertex) => points.subarray(vertex * d, (vertex + 1) * d));
  const h = Math.max(...corners.flatMap((a) => corners.map((b) => Math.hypot(...a.map((x, axis) => x - b[axis])))));
  return Math.min(1, 2 ** Math.round(Math.log2(Math.sqrt(diffusion / reaction) / h)));
}

/**
 * The energies a(z, z) of the solutions of a(z, w) = R(w) among bubbles, on a mesh of simplices: on each cell those of
 * every component, and on each facet the one along its residual. Where the reaction makes layers thinner than the
 * cells, a facet's bubble is squeezed to their width (Verfuerth, Numer. Math. 78, 1998).
 */
export function bubbleSquares(mesh: Mesh, residual: StrongResidual, norm: EnergyNorm): Squares {
  const [coordinates, sides] = [referenceCoordinates(mesh), mesh.dimension + 1];
  const components = residual.cells.shape.length > 0 ? residual.cells.shape[0] : 0;
  const entriesOf = (value: Expression): Expression[] =>
    components > 0 ? Array.from({ length: components }, (_, c) => value.at(c)) : [value];
  /** a(b, b), and then the cell's part of R(b) for each component. */
  const localProblem = (b: Expression): Expression[] => [
    dot(grad(b), grad(b)).times(norm.diffusion).plus(b.times(b).times(norm.reaction)),
    ...entriesOf(residual.cells.times(b)),
  ];

  const ofCell = integralsOver(mesh, localProblem(productOf(coordinates)), { degree: DEGREE[mesh.dimension] });
  const cells = new Float64Array(cellCount(mesh)).map((_, cell) => {
    const load = ofCell(cell).subarray(1);
    return inner(load, load) / ofCell(cell)[0];
  });

  const { neighbors } = topology(mesh);
  const sidesOf = (facet: number): number[] => (neighbors[facet] < 0 ? [facet] : [facet, neighbors[facet]]);
  const kinds = new Map<string, { apex: number; height: number; members: number[] }>();
  for (const facet of residual.facets.flatMap(({ facets }) => [...facets])) {
    const height = heightOver(mesh, facet, norm);
    for (const side of sidesOf(facet)) {
      const key = [side % sides, height].join();
      const kind = kinds.get(key) ?? { apex: side % sides, height, members: [] };
      kinds.set(key, kind);
      kind.members.push(side);
    }
  }
  const ofSide = new Map<number, Float64Array>();
  for (const { apex, height, members } of kinds.values()) {
    const { bubble, rule } = squeezedBubble(mesh, coordinates, apex, height);
    const domain = { cells: Int32Array.from(members, (side) => Math.floor(side / sides)), rule: () => rule };
    const integrals = integralsOver(mesh, localProblem(bubble), domain);
    members.forEach((side, k) => ofSide.set(side, integrals(k)));
  }

  // On a facet, all of these but its own vanish.
  const trace = sumOver(coordinates.map((_, apex) => productOf(coordinates.toSpliced(apex, 1))));
  const sums = new Float64Array(cells.length);
  for (const { facets, value } of residual.facets) {
    const ofFacet = integralsOver(mesh, value.times(trace), { facets });
    const energies = Float64Array.from(facets, (facet, k) => {
      const both = sidesOf(facet).flatMap((side) => ofSide.get(side) ?? []);
      const total = both.reduce((a, b) => a.map((entry, c) => entry + b[c]));
      const direction = ofFacet(k);
      const load = direction.map((entry, c) => entry + total[c + 1]);
      const [size, whole] = [inner(direction, direction), inner(load, load)];
      return (size > NEGLIGIBLE ** 2 * whole ? inner(load, direction) ** 2 / size : whole) / total[0];
    });
    addToCells(mesh, { facets }, energies, sums);
  }
  return { 'cell bubbles': cells, 'facet bubbles': sums };
}
