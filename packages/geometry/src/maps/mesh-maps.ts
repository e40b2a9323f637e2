import { cellCount, cellVertices, type Mesh } from '../mesh/mesh.js';
import { perMesh } from '../mesh/per-mesh.js';
import { referenceCells } from '../mesh/reference-cell.js';
import { midpoint, pointAt, subtract, type Vector } from '../vector.js';
import type { CellMap } from './cell-map.js';
import { MultilinearMap } from './multilinear-map.js';
import { QuadraticMap, type Bulge } from './quadratic-map.js';

/** Each cell's position in the list of curved cells, or -1. */
const curvedSlots = perMesh((mesh) => {
  const slots = new Int32Array(cellCount(mesh)).fill(-1);
  mesh.curved?.cells.forEach((cell, slot) => (slots[cell] = slot));
  return slots;
});

export const isCurved = (mesh: Mesh, cell: number): boolean =>
  mesh.curved !== undefined && curvedSlots(mesh)[cell] >= 0;

export const cellCorners = (mesh: Mesh, cell: number): Vector[] =>
  cellVertices(mesh, cell).map((vertex) => pointAt(mesh.points, mesh.dimension, vertex));

/** The midpoints of a curved cell's edges. */
function storedMidpoints(mesh: Mesh, cell: number): Vector[] | undefined {
  const { curved, dimension } = mesh;
  if (!curved || !isCurved(mesh, cell)) return undefined;
  const { edges } = referenceCells[mesh.shape];
  const first = curvedSlots(mesh)[cell] * edges.length;
  return edges.map((_, k) => pointAt(curved.midpoints, dimension, first + k));
}

/**
 * The coordinates of the nodes of a cell's map, in VTK's order: its vertices and then, for a triangle or tetrahedron,
 * its edge midpoints, whether it is curved or not.
 */
export function cellNodes(mesh: Mesh, cell: number): number[] {
  const { isSimplex, edges } = referenceCells[mesh.shape];
  const corners = cellCorners(mesh, cell);
  const midpoints = isSimplex
    ? (storedMidpoints(mesh, cell) ?? edges.map(([a, b]) => midpoint(corners[a], corners[b])))
    : [];
  return [...corners, ...midpoints].flatMap((node) => node.slice(0, mesh.dimension));
}

/** One for each curved edge of a cell. */
export function cellBulges(mesh: Mesh, cell: number): Bulge[] {
  const middles = storedMidpoints(mesh, cell);
  if (!middles) return [];
  const corners = cellCorners(mesh, cell);
  return referenceCells[mesh.shape].edges
    .map(([a, b], k) => ({ a, b, offset: subtract(middles[k], midpoint(corners[a], corners[b])) }))
    .filter(({ offset }) => offset.some((x) => x !== 0));
}

export function cellMap(mesh: Mesh, cell: number): CellMap {
  const corners = cellCorners(mesh, cell);
  const { isSimplex } = referenceCells[mesh.shape];
  return isSimplex ? new QuadraticMap(corners, cellBulges(mesh, cell)) : new MultilinearMap(corners);
}

/** The point of a cell at given reference coordinates. */
export function cellPosition(mesh: Mesh, cell: number): (reference: readonly number[]) => number[] {
  const map = cellMap(mesh, cell);
  return (reference) => map.position(map.placeAt(reference)).slice(0, mesh.dimension);
}

/** Its corners are in the order of `facetVertices`. */
export function facetMap(mesh: Mesh, facet: number): CellMap {
  const { facets } = referenceCells[mesh.shape];
  const [cell, local] = [Math.floor(facet / facets.length), facets[facet % facets.length]];
  const all = cellCorners(mesh, cell);
  const corners = local.map((k) => all[k]);
  if (corners.length === 4) return new MultilinearMap(corners);
  const bulges = cellBulges(mesh, cell).map(({ a, b, offset }) => ({
    a: local.indexOf(a),
    b: local.indexOf(b),
    offset,
  }));
  return new QuadraticMap(
    corners,
    bulges.filter(({ a, b }) => a >= 0 && b >= 0),
  );
}

/**
 * The outward normal of a facet at reference coordinates of its cell. Its length is the ratio of the facet's measure
 * to that of the unit segment, triangle or square.
 */
export function facetNormal(mesh: Mesh, facet: number): (reference: readonly number[]) => number[] {
  const { facets } = referenceCells[mesh.shape];
  const cell = cellMap(mesh, Math.floor(facet / facets.length));
  const map = facetMap(mesh, facet);
  return (reference) => {
    const place = cell.placeAt(reference);
    return map.normal(facets[facet % facets.length].map((k) => place[k])).slice(0, mesh.dimension);
  };
}
