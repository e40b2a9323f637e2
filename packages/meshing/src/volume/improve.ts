import { meanOf, midpoint } from '../space.js';
import { conflicts, visiblePart } from './delaunay.js';
import { bestOf, contract, flip, ringsOf } from './flips.js';
import { cellQuality, sinDegrees } from './quality.js';
import { raiseWorst, smooth } from './smooth.js';
import type { Tetrahedra } from './tetrahedra.js';

// After Klingner and Shewchuk, "Aggressive tetrahedral mesh improvement" (2007): the cheap means go to many cells,
// and the costly ones to the few that remain poor.
const FLIP_BELOW = sinDegrees(35);
const SEARCH_BELOW = sinDegrees(27);
const REBUILD_BELOW = sinDegrees(20);
const SMOOTHING_ROUNDS = 3;
const REPAIR_ROUNDS = 8;

/** Puts a new vertex in or beside a cell, if that raises the least quality. */
function insertVertex(mesh: Tetrahedra, cell: number): boolean {
  const center = meanOf(mesh.verticesOf(cell).map((vertex) => mesh.point(vertex)));
  const starts = ringsOf(mesh, cell).map(({ a, b, cells }) => ({
    point: midpoint(mesh.point(a), mesh.point(b)),
    cells,
  }));
  const vertex = mesh.addVertex(center);
  const trials = [{ point: center, cells: [cell] }, ...starts].flatMap(({ point, cells }) => {
    mesh.points.set(point, 3 * vertex);
    const settle = (old: number[]) => {
      const faces = mesh.border(old);
      for (let pass = 0; pass < 3; pass++) smooth(mesh, vertex, faces, 0);
      return {
        old,
        vertices: mesh.cone(faces, vertex),
        quality: raiseWorst(mesh, vertex, faces),
        point: mesh.point(vertex),
      };
    };
    const narrow = settle(cells);
    const wide = visiblePart(mesh, conflicts(mesh, cell, narrow.point), narrow.point);
    return wide.length > 0 ? [narrow, settle(wide)] : [narrow];
  });
  const best = bestOf(mesh, trials);
  if (best) {
    mesh.points.set(best.point, 3 * vertex);
    mesh.replace(best.old, best.vertices);
  } else mesh.vertexCount--;
  return best !== undefined;
}

export const cellsBelow = (mesh: Tetrahedra, bound: number): number[] =>
  mesh.allCells().filter((cell) => cellQuality(mesh, cell) < bound);

/** Removes slivers, and cells with no inner vertex, and leaves the boundary as it is. */
export function improve(mesh: Tetrahedra): void {
  const treat = (bound: number, change: (cell: number) => unknown): void => {
    for (const cell of cellsBelow(mesh, bound)) if (mesh.has(cell) && cellQuality(mesh, cell) < bound) change(cell);
  };
  const facesRound = (vertex: number): number[] => mesh.border(mesh.star(vertex));
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    treat(FLIP_BELOW, (cell) => flip(mesh, cell));
    for (let vertex = mesh.boundaryCount; vertex < mesh.vertexCount; vertex++) {
      if (mesh.homeOf(vertex) >= 0) smooth(mesh, vertex, facesRound(vertex), SEARCH_BELOW);
    }
  }
  for (let round = 0; round < REPAIR_ROUNDS; round++) {
    treat(SEARCH_BELOW, (cell) => {
      if (flip(mesh, cell)) return;
      for (const vertex of mesh.verticesOf(cell))
        if (vertex >= mesh.boundaryCount) raiseWorst(mesh, vertex, facesRound(vertex));
    });
    if (cellsBelow(mesh, REBUILD_BELOW).length === 0) return;
    treat(REBUILD_BELOW, (cell) => flip(mesh, cell) || contract(mesh, cell) || insertVertex(mesh, cell));
  }
}
