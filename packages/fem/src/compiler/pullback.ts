import type { Mesh } from '@oseen/geometry';
import { determinant, dot, inverse, magnitude } from '../language/algebra.js';
import { derivation, differentiated, substitution } from '../language/calculus.js';
import { coordinateField, straightJacobian } from '../language/cell-geometry.js';
import { Expression, FormError, range } from '../language/expression.js';
import { atom, multiply, sum, ZERO, type Scalar } from '../language/scalar.js';

/** Cells that one program can serve. */
export interface CellKind {
  readonly curved: boolean;
  /** The local facet to integrate over, if any. */
  readonly facet?: number;
}

export interface Pullback {
  /** The same scalar, written in derivatives on the reference cell. */
  of(scalar: Scalar): Scalar;
  /** dx or ds per unit of reference measure. */
  readonly measure: Scalar;
}

export function pullback(mesh: Mesh, { curved, facet }: CellKind): Pullback {
  const axes = range(mesh.dimension);
  const referencePartials = axes.map((axis) =>
    derivation((node) =>
      node.kind === 'function' && node.derivative.length < node.source.space.element.degree
        ? differentiated(node, axis)
        : ZERO,
    ),
  );
  const source = coordinateField(mesh, curved ? 2 : 1);
  const x = axes.map((component) => atom({ kind: 'function', source, component, derivative: [], frame: 'reference' }));
  const jacobian = curved
    ? new Expression(
        [axes.length, axes.length],
        x.flatMap((entry) => referencePartials.map((partial) => partial(entry))),
      )
    : straightJacobian(mesh);
  const inverseJacobian = inverse(jacobian);

  // d/dx_i = sum_k (J^-1)_ki d/dxi_k
  const physicalPartial = (scalar: Scalar, i: number): Scalar =>
    sum(axes.map((k) => multiply(inverseJacobian.at(k).at(i).entries[0], referencePartials[k](scalar))));

  // Nanson's formula: n ds = det(J) J^-T n_ref ds_ref
  const referenceNormal = axes.map((axis) => (facet === 0 ? 1 : -Number(facet === axis + 1)));
  const conormal = dot(referenceNormal, inverseJacobian);
  const stretch = magnitude(conormal);

  return {
    measure: determinant(jacobian).times(facet === undefined ? 1 : stretch).entries[0],
    of: substitution((node) => {
      if (node.kind === 'position') return x[node.component];
      if (node.kind === 'normal') {
        if (facet === undefined) throw new FormError('The normal exists only on facets. Give this term `facets`.');
        return conormal.over(stretch).entries[node.component];
      }
      if (node.kind !== 'function') return node;
      return node.derivative.reduce(physicalPartial, atom({ ...node, derivative: [], frame: 'reference' }));
    }),
  };
}
