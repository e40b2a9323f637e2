import { cellCorners } from '../maps/mesh-maps.js';
import { formatPoint } from '../shown.js';
import { MeshError } from './mesh-error.js';
import { cellCount, cellVertices, facetsPerCell, verticesPerCell, type Mesh } from './mesh.js';
import { referenceCells } from './reference-cell.js';
import { TupleIndex } from './tuple-index.js';
import { meanOf } from '../vector.js';

/** How cells meet. A facet is `cell * facetsPerCell + k`. */
export interface Topology {
  /** The facets that have no neighbour, in ascending order. */
  readonly exteriorFacets: Int32Array;
  /** For each facet, the same facet seen from the other cell, or -1. */
  readonly neighbors: Int32Array;
}

/** The vertices of a facet, ordered so that its normal (on the right in 2D, right-handed in 3D) points outwards. */
export function facetVertices(mesh: Mesh, facet: number): number[] {
  const { facets } = referenceCells[mesh.shape];
  const start = Math.floor(facet / facets.length) * verticesPerCell(mesh);
  return facets[facet % facets.length].map((k) => mesh.cells[start + k]);
}

/** Names a cell in a message: by its id in the source where there is one, and by its position. */
export const describeCell = (mesh: Mesh, cell: number, cellIds?: ArrayLike<number>): string =>
  `cell ${cellIds?.[cell] ?? cell} at ${formatPoint(meanOf(cellCorners(mesh, cell)).slice(0, mesh.dimension))}`;

/** The way round a facet, as 0 or 1. Two neighbours see their facet with opposite parity. */
function parity(vertices: Int32Array): number {
  const { length } = vertices;
  let lowest = 0;
  for (let k = 1; k < length; k++) if (vertices[k] < vertices[lowest]) lowest = k;
  if (length === 2) return lowest;
  return vertices[(lowest + 1) % length] < vertices[(lowest + length - 1) % length] ? 0 : 1;
}

/** Explains why `facet` cannot join the cells that already have it. */
function clash(mesh: Mesh, facet: number, earlier: number[], cellIds?: ArrayLike<number>): MeshError {
  const cellOf = (side: number): number => Math.floor(side / facetsPerCell(mesh));
  const name = (side: number): string => describeCell(mesh, cellOf(side), cellIds);
  const own = cellVertices(mesh, cellOf(facet));
  const twin = earlier.find((side) => cellVertices(mesh, cellOf(side)).every((vertex) => own.includes(vertex)));
  if (twin !== undefined) return new MeshError(`Duplicate cell: ${name(facet)} repeats ${name(twin)}. Remove one.`);
  const cells = `${earlier.map(name).join(', ')} and ${name(facet)}`;
  return new MeshError(
    earlier.length > 1
      ? `The mesh is not manifold: ${cells} share one facet, which two cells at most may do. Remesh this place.`
      : `The mesh is tangled: ${cells} overlap, on the same side of the facet they share. Remesh this place.`,
  );
}

export interface Connections extends Topology {
  /** The facet with these vertices, or -1. */
  findFacet(vertices: ArrayLike<number>): number;
}

/** By the array of cells, which copies of a mesh with other tags or points share. */
const topologies = new WeakMap<Int32Array, Topology>();

/** Pairs up the facets of positively oriented cells. */
export function connectCells(mesh: Mesh, cellIds?: ArrayLike<number>): Connections {
  const { facets } = referenceCells[mesh.shape];
  const cells = cellCount(mesh);
  const width = verticesPerCell(mesh);
  const neighbors = new Int32Array(cells * facets.length).fill(-1);
  const vertices = new Int32Array(facets[0].length);
  const index = new TupleIndex(vertices.length, 0.55 * neighbors.length);
  const firstSide = new Int32Array(neighbors.length);
  const firstParity = new Uint8Array(neighbors.length);
  for (let cell = 0, facet = 0; cell < cells; cell++) {
    for (let k = 0; k < facets.length; k++, facet++) {
      for (let i = 0; i < vertices.length; i++) vertices[i] = mesh.cells[cell * width + facets[k][i]];
      const known = index.size;
      const tuple = index.add(vertices);
      if (tuple === known) {
        firstSide[tuple] = facet;
        firstParity[tuple] = parity(vertices);
        continue;
      }
      const other = firstSide[tuple];
      if (neighbors[other] >= 0) throw clash(mesh, facet, [other, neighbors[other]], cellIds);
      if (firstParity[tuple] === parity(vertices)) throw clash(mesh, facet, [other], cellIds);
      neighbors[other] = facet;
      neighbors[facet] = other;
    }
  }
  const exteriorFacets = firstSide.subarray(0, index.size).filter((facet) => neighbors[facet] < 0);
  topologies.set(mesh.cells, { exteriorFacets, neighbors });
  return { exteriorFacets, neighbors, findFacet: (tuple) => firstSide[index.find(tuple)] ?? -1 };
}

/** Each facet's neighbour, and the facets that have none. Computed once for a mesh. */
export const topology = (mesh: Mesh): Topology => topologies.get(mesh.cells) ?? connectCells(mesh);
