import { cellCount, type Mesh } from '../mesh.js';
import { perMesh } from '../per-mesh.js';
import { referenceCells } from '../reference-cell.js';
import { cellCorners } from '../simplex.js';
import { midpoint, pointAt, subtract, type Vector } from '../vector.js';
import { QuadraticMap } from './quadratic-map.js';

/** Each cell's position in the list of curved cells, or -1. */
const curvedSlots = perMesh((mesh) => {
  const slots = new Int32Array(cellCount(mesh)).fill(-1);
  mesh.curved?.cells.forEach((cell, slot) => (slots[cell] = slot));
  return slots;
});

export const isCurved = (mesh: Mesh, cell: number): boolean =>
  mesh.curved !== undefined && curvedSlots(mesh)[cell] >= 0;

/** The midpoints of a curved cell's edges. */
function storedMidpoints(mesh: Mesh, cell: number): Vector[] | undefined {
  const { curved, dimension } = mesh;
  if (!curved || !isCurved(mesh, cell)) return undefined;
  const { edges } = referenceCells[mesh.shape];
  const first = curvedSlots(mesh)[cell] * edges.length;
  return edges.map((_, k) => pointAt(curved.midpoints, dimension, first + k));
}

/** The coordinates of a cell's vertices and then of its edge midpoints in VTK's order, whether it is curved or not. */
export function cellNodes(mesh: Mesh, cell: number): number[] {
  const corners = cellCorners(mesh, cell);
  const midpoints =
    storedMidpoints(mesh, cell) ?? referenceCells[mesh.shape].edges.map(([a, b]) => midpoint(corners[a], corners[b]));
  return [...corners, ...midpoints].flatMap((node) => node.slice(0, mesh.dimension));
}

export function cellMap(mesh: Mesh, cell: number): QuadraticMap {
  const corners = cellCorners(mesh, cell);
  const bulges = (storedMidpoints(mesh, cell) ?? []).map((middle, k) => {
    const [a, b] = referenceCells[mesh.shape].edges[k];
    return { a, b, offset: subtract(middle, midpoint(corners[a], corners[b])) };
  });
  return new QuadraticMap(
    corners,
    bulges.filter(({ offset }) => offset.some((x) => x !== 0)),
  );
}

/** Its corners are in the order of `facetVertices`. */
export function facetMap(mesh: Mesh, facet: number): QuadraticMap {
  const { facets } = referenceCells[mesh.shape];
  const local = facets[facet % facets.length];
  const { corners, bulges } = cellMap(mesh, Math.floor(facet / facets.length));
  const renumbered = bulges.map(({ a, b, offset }) => ({ a: local.indexOf(a), b: local.indexOf(b), offset }));
  return new QuadraticMap(
    local.map((k) => corners[k]),
    renumbered.filter(({ a, b }) => a >= 0 && b >= 0),
  );
}

/** The outward normal of a facet at reference coordinates of its cell. Its length is the ratio of measures. */
export function facetNormal(mesh: Mesh, facet: number): (reference: readonly number[]) => number[] {
  const { facets } = referenceCells[mesh.shape];
  const map = facetMap(mesh, facet);
  return (reference) => {
    const place = [reference.reduce((rest, x) => rest - x, 1), ...reference];
    return map.normal(facets[facet % facets.length].map((k) => place[k])).slice(0, mesh.dimension);
  };
}
