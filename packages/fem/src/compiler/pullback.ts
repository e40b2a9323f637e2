import { referenceCells, type Mesh } from '@oseen/geometry';
import { determinant, dot, inverse } from '../language/algebra.js';
import { derivation, differentiated, remainingDegree, substitution } from '../language/calculus.js';
import { cellVertices, coordinateField, diameterOf, straightJacobian } from '../language/cell-geometry.js';
import { relocation } from '../language/elsewhere.js';
import { Expression, FormError, range } from '../language/expression.js';
import { magnitude } from '../language/functions.js';
import { atom, divide, multiply, sum, ZERO, type FunctionAtom, type Scalar } from '../language/scalar.js';
import { referenceNormal } from '../quadrature/cell-rules.js';

/** Cells that one program can serve. */
export interface CellKind {
  readonly curved: boolean;
  /** The local facet to integrate over, if any. */
  readonly facet?: number;
  /** The cells across that facet, if the integrand looks there. */
  readonly neighbor?: CellKind;
}

export interface Pullback {
  /** The same scalar, written in derivatives on the reference cell. */
  of(scalar: Scalar): Scalar;
  /** dx or ds per unit of reference measure. */
  readonly measure: Scalar;
  /** The vector on the reference cell whose Piola transform has these entries. */
  inversePiola(vector: readonly Scalar[]): readonly Scalar[];
}

export function pullback(mesh: Mesh, { curved, facet, neighbor }: CellKind): Pullback {
  const { isSimplex, facets } = referenceCells[mesh.shape];
  const axes = range(mesh.dimension);
  const referencePartials = axes.map((axis) =>
    derivation((node) =>
      node.kind === 'function' && remainingDegree(node, axis) > 0 ? differentiated(node, axis) : ZERO,
    ),
  );
  const source = coordinateField(mesh, curved ? 2 : 1);
  const x = axes.map((component) => atom({ kind: 'function', source, component, derivative: [], frame: 'reference' }));
  const jacobian =
    isSimplex && !curved
      ? straightJacobian(mesh)
      : new Expression(
          [axes.length, axes.length],
          x.flatMap((entry) => referencePartials.map((partial) => partial(entry))),
        );
  const inverseJacobian = inverse(jacobian);
  const volume = determinant(jacobian);

  // d/dx_i = sum_k (J^-1)_ki d/dxi_k
  const physicalPartial = (scalar: Scalar, i: number): Scalar =>
    sum(axes.map((k) => multiply(inverseJacobian.at(k).at(i).entries[0], referencePartials[k](scalar))));

  const valueOf = (node: FunctionAtom): Scalar => {
    const onReference = { ...node, derivative: [], frame: 'reference' } as const;
    if (node.entry === undefined) return atom(onReference);
    const row = jacobian.at(node.entry).entries;
    return sum(axes.map((entry) => multiply(divide(row[entry], volume.entries[0]), atom({ ...onReference, entry }))));
  };

  // Nanson's formula: n ds = det(J) J^-T n_ref ds_ref
  const conormal = dot(referenceNormal(mesh.shape, facet ?? 0), inverseJacobian);
  const stretch = magnitude(conormal);
  const beyond = neighbor && pullback(mesh, neighbor);

  const of: Pullback['of'] = substitution((node) => {
    if (node.kind === 'constant' || node.kind === 'parameter') return node;
    const { site } = node;
    if (site) {
      const there = site.across ? beyond?.of : of;
      if (!there) throw new FormError('Jumps and averages exist only on facets. Give this term `facets`.');
      return relocation(() => site)(there(atom({ ...node, site: undefined })));
    }
    if (node.kind === 'function') return node.derivative.reduce(physicalPartial, valueOf(node));
    if (node.kind === 'position') return x[node.component];
    if (node.kind === 'determinant') return volume.entries[0];
    if (node.kind === 'nodal' || node.kind === 'callback') return node;
    if (facet === undefined) throw new FormError(`The ${node.kind} exists only on facets. Give this term \`facets\`.`);
    if (node.kind === 'normal') return conormal.over(stretch).entries[node.component];
    return diameterOf(facets[facet].map((vertex) => cellVertices(mesh)[vertex])).entries[0];
  });

  return {
    of,
    measure: volume.times(facet === undefined ? 1 : stretch).entries[0],
    inversePiola: (vector) => dot(inverseJacobian, new Expression([vector.length], vector)).times(volume).entries,
  };
}
