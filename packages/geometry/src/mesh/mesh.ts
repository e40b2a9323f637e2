import { referenceCells } from './reference-cell.js';

/** The kinds of cell. A mesh has just one. */
export type CellShape = 'triangle' | 'tetrahedron' | 'quadrilateral' | 'hexahedron';

/** A numbered part of a mesh. Without a name in its source, its name is its number. */
export interface Tag {
  readonly id: number;
  readonly name: string;
}

/** A tagged set of facets. A facet is `cell * facetsPerCell + k`, with k as in `referenceCells`. */
export interface Boundary extends Tag {
  readonly facets: Int32Array;
}

/** A tagged set of cells. */
export interface Region extends Tag {
  readonly cells: Int32Array;
}

/** The cells that have a curved edge. Each is the image of a quadratic map through its vertices and edge midpoints. */
export interface CurvedCells {
  /** In ascending order. */
  readonly cells: Int32Array;
  /** For each of those cells, the midpoints of all its 3 or 6 edges in VTK's order, `dimension` coordinates each. */
  readonly midpoints: Float64Array;
}

/** A circle in 2D. In 3D, a cylinder whose axis runs through `center`, or a sphere if there is no axis. */
export interface RoundShape {
  readonly center: readonly number[];
  readonly radius: number;
  readonly axis?: readonly number[];
}

/** Exterior facets that approximate a known shape. */
export interface RoundSurface extends RoundShape {
  readonly facets: Int32Array;
}

/** A conforming mesh of positively oriented cells, in which every vertex is used. It is plain data, never changed. */
export interface Mesh {
  readonly shape: CellShape;
  readonly dimension: 2 | 3;
  /** `dimension` coordinates per vertex. */
  readonly points: Float64Array;
  /** The vertices of each cell in turn. */
  readonly cells: Int32Array;
  /** Tagged parts of the outer boundary. They may overlap, and need not cover it. */
  readonly boundaries: readonly Boundary[];
  readonly regions: readonly Region[];
  /** Absent if all cells are straight. Only triangles and tetrahedra can be curved. */
  readonly curved?: CurvedCells;
  /** Refinement puts new nodes on these. */
  readonly roundSurfaces?: readonly RoundSurface[];
}

/** The number of corners of each cell. */
export const verticesPerCell = (mesh: Mesh): number => referenceCells[mesh.shape].vertices.length;

/** The number of sides of each cell. */
export const facetsPerCell = (mesh: Mesh): number => referenceCells[mesh.shape].facets.length;

/** The number of vertices. */
export const vertexCount = (mesh: Mesh): number => mesh.points.length / mesh.dimension;

/** The number of cells. */
export const cellCount = (mesh: Mesh): number => mesh.cells.length / verticesPerCell(mesh);

/** The vertices of a cell, in the order of `referenceCells`. */
export function cellVertices(mesh: Mesh, cell: number): number[] {
  const { vertices } = referenceCells[mesh.shape];
  return vertices.map((_, k) => mesh.cells[cell * vertices.length + k]);
}
