import type { CellShape } from './mesh.js';

/** The local numbering of a kind of cell. */
export interface ReferenceCell {
  /** The ends of each edge, in VTK's order. */
  readonly edges: readonly (readonly number[])[];
  /** The vertices of each facet, ordered so that its normal (on the right in 2D, right-handed in 3D) points out. */
  readonly facets: readonly (readonly number[])[];
}

// prettier-ignore
export const referenceCells: Readonly<Record<CellShape, ReferenceCell>> = {
  triangle: {
    edges: [[0, 1], [1, 2], [2, 0]],
    facets: [[1, 2], [2, 0], [0, 1]],
  },
  tetrahedron: {
    edges: [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
    facets: [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]],
  },
};
