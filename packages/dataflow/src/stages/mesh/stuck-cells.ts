import { cellVertices, facetVertices, refineBarycentric, topology, vertexCount } from '@oseen/geometry';
import type { Mesh } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import type { Notice } from '../../graph/stage.js';

/** The vertices of a tetrahedral mesh whose cells have all their edges on the boundary. */
function stuckVertices(mesh: Mesh): Set<number> {
  const count = vertexCount(mesh);
  const facets = Array.from(topology(mesh).exteriorFacets, (facet) => facetVertices(mesh, facet));
  const stuck = new Set(facets.flat());
  const isOuter = new Uint8Array(count);
  for (const vertex of stuck) isOuter[vertex] = 1;
  const outerCells: number[][] = [];
  for (let cell = 0; 4 * cell < mesh.cells.length; cell++) {
    const corners = cellVertices(mesh, cell);
    if (corners.every((vertex) => isOuter[vertex])) outerCells.push(corners);
    else for (const vertex of corners) if (isOuter[vertex]) stuck.delete(vertex);
  }
  if (stuck.size === 0) return stuck;
  const edgesOf = (corners: number[]): number[] =>
    corners.flatMap((a) => corners.flatMap((b) => (a < b ? a * count + b : [])));
  const outerEdges = new Set(facets.flatMap(edgesOf));
  for (const corners of outerCells)
    if (!edgesOf(corners).every((edge) => outerEdges.has(edge))) for (const vertex of corners) stuck.delete(vertex);
  return stuck;
}

/**
 * Between walls, no quadratic velocity around such a vertex is free, so its pressure has a row of zeros. Other meshers
 * leave them in corners. Splitting its cells at their centres frees some, and changes no facet.
 */
export function withoutStuckCells(mesh: Mesh, notify: (notice: Notice) => void): Mesh {
  const stuck = mesh.shape === 'tetrahedron' ? stuckVertices(mesh) : new Set<number>();
  if (stuck.size === 0) return mesh;
  const cells = new Set<number>();
  mesh.cells.forEach((vertex, k) => stuck.has(vertex) && cells.add(Math.floor(k / 4)));
  const [first] = stuck;
  const place = formatPoint(mesh.points.subarray(3 * first, 3 * first + 3));
  const which = cells.size === 1 ? '1 cell at its centre' : `${cells.size} cells at their centres`;
  notify({ level: 'info', message: `Split ${which}, since nothing would hold the pressure at ${place}.` });
  return refineBarycentric(mesh, cells).mesh;
}
