import { referenceCells, type Mesh } from '@oseen/geometry';
import { discontinuous, lagrange } from '../elements/lagrange.js';
import { cellRule } from '../quadrature/cell-rules.js';
import { functionSpace } from '../spaces/function-space.js';
import { determinant, dot, inner, inverse, outer, sumOver, transpose } from './algebra.js';
import { atReference } from './elsewhere.js';
import { Expression, expression, FormError, range } from './expression.js';
import { max, sqrt } from './functions.js';
import { atom, type GeometricAtom } from './scalar.js';
import { atNodes, Field } from './terminals.js';

const coordinateFields = new WeakMap<Mesh, Field[]>();

/** The map from the reference cell, as a field: of degree 1 for straight cells, and 2 for curved ones. */
export function coordinateField(mesh: Mesh, degree: 1 | 2): Field {
  const fields = coordinateFields.get(mesh) ?? [];
  coordinateFields.set(mesh, fields);
  if (!fields[degree]) {
    const space = functionSpace(mesh, lagrange(degree), mesh.dimension);
    fields[degree] = new Field(space, space.points);
  }
  return fields[degree];
}

function geometric(kind: GeometricAtom['kind'], mesh: Mesh, shape: number[]): Expression {
  const entries = range(shape[0] ?? 1).map((component) => atom({ kind, component }));
  return new Expression(shape, entries, mesh);
}

/** The point x. */
export const position = (mesh: Mesh): Expression => geometric('position', mesh, [mesh.dimension]);

/** The outward unit normal, in an integral over facets. */
export const normal = (mesh: Mesh): Expression => geometric('normal', mesh, [mesh.dimension]);

/** The largest distance between two vertices of the facet, in an integral over facets. */
export const facetDiameter = (mesh: Mesh): Expression => geometric('facet diameter', mesh, []);

/** det(dx / d(reference x)) */
export const jacobianDeterminant = (mesh: Mesh): Expression => geometric('determinant', mesh, []);

// The quantities below are constant on a cell, and are those of the straight cell through its vertices.

/** The position of each vertex of the cell. */
export const cellVertices = (mesh: Mesh): Expression[] => atNodes(coordinateField(mesh, 1));

/** The reference gradient of each vertex's basis function, at the centre. */
function centralSlopes({ shape, dimension }: Mesh): number[][] {
  const [center] = discontinuous(0).on(shape).nodes;
  const slopes = range(dimension).map((axis) => lagrange(1).on(shape).tabulate(center, [axis]));
  return slopes[0].map((_, vertex) => slopes.map((along) => along[vertex]));
}

/** dx / d(reference x), at the centre. */
export function straightJacobian(mesh: Mesh): Expression {
  const [origin, ...others] = cellVertices(mesh);
  const edges = others.map((vertex) => vertex.minus(origin));
  if (referenceCells[mesh.shape].isSimplex) return transpose(expression(edges));
  const [, ...slopes] = centralSlopes(mesh);
  return sumOver(edges.map((edge, k) => outer(edge, slopes[k])));
}

/** The cell's area or volume. */
export function cellVolume(mesh: Mesh): Expression {
  const { points, weights } = cellRule(mesh.shape, mesh.shape === 'hexahedron' ? 2 : 0);
  if (points.length === 1) return determinant(straightJacobian(mesh)).times(weights[0]);
  return sumOver(points.map((point, q) => atReference(jacobianDeterminant(mesh), point).times(weights[q])));
}

export function diameterOf(vertices: readonly Expression[]): Expression {
  const chords = vertices.flatMap((a, k) => vertices.slice(0, k).map((b) => a.minus(b)));
  return sqrt(max(0, ...chords.map((chord) => inner(chord, chord))));
}

/** The largest distance between two vertices. */
export const cellDiameter = (mesh: Mesh): Expression => diameterOf(cellVertices(mesh));

/** The gradient of each vertex's barycentric coordinate, or on other cells of its Q1 function at the centre. */
export function barycentricGradients(mesh: Mesh): Expression[] {
  const inverseJacobian = inverse(straightJacobian(mesh));
  const [, ...slopes] = centralSlopes(mesh);
  const others = slopes.map((slope) => dot(slope, inverseJacobian));
  return [sumOver(others).negated(), ...others];
}

/** The linear functions that are 1 at one vertex of a simplex and 0 at the others. */
export function barycentric(mesh: Mesh): Expression[] {
  if (!referenceCells[mesh.shape].isSimplex) throw new FormError(`A ${mesh.shape} has no barycentric coordinates.`);
  const offset = position(mesh).minus(cellVertices(mesh)[0]);
  return barycentricGradients(mesh).map((gradient, vertex) => dot(gradient, offset).plus(Number(vertex === 0)));
}
