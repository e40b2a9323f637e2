import type { Point } from '../elements/element.js';
import { atomsOf, substitution } from './calculus.js';
import { derived, FormError, type Expression } from './expression.js';
import { atom, type Scalar, type Site } from './scalar.js';

/** Reads every atom that depends on the place at another site. */
export function relocation(move: (site?: Site) => Site | undefined): (scalar: Scalar) => Scalar {
  return substitution((node) => {
    if (node.kind === 'constant' || node.kind === 'parameter') return node;
    const site = move(node.site);
    // Nodal values are the same all over their cell.
    return atom({ ...node, site: node.kind === 'nodal' && site ? (site.across ? { across: true } : undefined) : site });
  });
}

const moved = (f: Expression, move: (site?: Site) => Site | undefined): Expression =>
  derived(f.shape, f.entries.map(relocation(move)), [f]);

/** In an integral over interior facets, the value in the cell on the other side. */
export const across = (f: Expression): Expression =>
  moved(f, (site) => (site?.across && !site.point ? undefined : { ...site, across: !site?.across }));

/** The value in the facet's own cell, which the normal points out of, less that across. */
export const jump = (f: Expression): Expression => f.minus(across(f));

/** In an integral over interior facets, the mean of the values on the two sides. */
export const average = (f: Expression): Expression => f.plus(across(f)).times(0.5);

/** The value at one point of the reference cell, which is a constant on each cell. */
export const atReference = (f: Expression, point: Point): Expression =>
  moved(f, (site) => {
    if (site?.point) return site;
    if (site?.across)
      throw new FormError('A value from across a facet has no place in this cell. Apply `across` last.');
    return { across: false, point };
  });

export const looksAcross = (expressions: readonly Expression[]): boolean =>
  atomsOf(expressions.flatMap(({ entries }) => entries)).some((node) => 'site' in node && node.site?.across);
