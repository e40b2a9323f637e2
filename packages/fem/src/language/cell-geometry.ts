import type { Mesh } from '@oseen/geometry';
import { lagrange } from '../elements/lagrange.js';
import { functionSpace } from '../spaces/function-space.js';
import { determinant, inner, inverse, max, sqrt, sumOver, transpose } from './algebra.js';
import { Expression, expression, range } from './expression.js';
import { atom } from './scalar.js';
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

function geometricVector(kind: 'position' | 'normal', mesh: Mesh): Expression {
  const entries = range(mesh.dimension).map((component) => atom({ kind, component }));
  return new Expression([mesh.dimension], entries, mesh);
}

/** The point x. */
export const position = (mesh: Mesh): Expression => geometricVector('position', mesh);

/** The outward unit normal, in an integral over facets. */
export const normal = (mesh: Mesh): Expression => geometricVector('normal', mesh);

// The quantities below are constant on a cell, and are those of the straight cell through its vertices.

/** dx / d(reference x) */
export function straightJacobian(mesh: Mesh): Expression {
  const [origin, ...others] = atNodes(coordinateField(mesh, 1));
  return transpose(expression(others.map((vertex) => vertex.minus(origin))));
}

export const cellVolume = (mesh: Mesh): Expression =>
  determinant(straightJacobian(mesh)).over(mesh.dimension === 2 ? 2 : 6);

/** The longest edge. */
export function cellDiameter(mesh: Mesh): Expression {
  const vertices = atNodes(coordinateField(mesh, 1));
  const edges = vertices.flatMap((a, k) => vertices.slice(0, k).map((b) => a.minus(b)));
  return sqrt(max(0, ...edges.map((edge) => inner(edge, edge))));
}

/** The gradient of each vertex's barycentric coordinate. */
export function barycentricGradients(mesh: Mesh): Expression[] {
  const rows = range(mesh.dimension).map((k) => inverse(straightJacobian(mesh)).at(k));
  return [sumOver(rows).negated(), ...rows];
}
