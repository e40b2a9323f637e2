import type { CellShape } from './mesh.js';

/** The local numbering of a kind of cell. */
export interface ReferenceCell {
  /** Facet k of a simplex lies opposite vertex k. Facets 2a and 2a + 1 of the other cells lie at 0 and 1 on axis a. */
  readonly isSimplex: boolean;
  /** The reference coordinates of each vertex, in VTK's order. */
  readonly vertices: readonly (readonly number[])[];
  /** The ends of each edge, in VTK's order. */
  readonly edges: readonly (readonly number[])[];
  /** The vertices of each facet, ordered so that its normal (on the right in 2D, right-handed in 3D) points out. */
  readonly facets: readonly (readonly number[])[];
}

// prettier-ignore
/** The reference cell of each shape. */
export const referenceCells: Readonly<Record<CellShape, ReferenceCell>> = {
  triangle: {
    isSimplex: true,
    vertices: [[0, 0], [1, 0], [0, 1]],
    edges: [[0, 1], [1, 2], [2, 0]],
    facets: [[1, 2], [2, 0], [0, 1]],
  },
  tetrahedron: {
    isSimplex: true,
    vertices: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
    edges: [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
    facets: [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]],
  },
  quadrilateral: {
    isSimplex: false,
    vertices: [[0, 0], [1, 0], [1, 1], [0, 1]],
    edges: [[0, 1], [1, 2], [2, 3], [3, 0]],
    facets: [[3, 0], [1, 2], [0, 1], [2, 3]],
  },
  hexahedron: {
    isSimplex: false,
    vertices: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
    edges: [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]],
    facets: [[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]],
  },
};

export const simplexShape = (dimension: number): CellShape => (dimension === 2 ? 'triangle' : 'tetrahedron');

export const tensorShape = (dimension: number): CellShape => (dimension === 2 ? 'quadrilateral' : 'hexahedron');
