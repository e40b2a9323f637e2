import { cellMap, facetMap, isCurved } from '../maps/mesh-maps.js';
import { MeshError } from '../mesh/mesh-error.js';
import type { Mesh } from '../mesh/mesh.js';
import { perMesh } from '../mesh/per-mesh.js';
import { referenceCells } from '../mesh/reference-cell.js';
import { formatPoint } from '../shown.js';
import { barycentric } from '../simplex.js';
import { topology } from '../mesh/topology.js';
import { distance, toVector, type Vector } from '../vector.js';
import { BoxTree } from './box-tree.js';
import { closestPlace } from './closest-point.js';

/** A place in a mesh. */
export interface CellLocation {
  readonly cell: number;
  /** In the cell of `referenceCells`: barycentric coordinates 1..d in a simplex, and within [0, 1] otherwise. */
  readonly reference: number[];
}

/** A place in a mesh, and how far it is from the point that was asked for. */
export interface NearestLocation extends CellLocation {
  readonly distance: number;
}

/** Finds the places of points in one mesh. */
export interface PointLocator {
  /** A cell that holds the point, to within 1e-9 of the cell's size. */
  locate(point: ArrayLike<number>): CellLocation | undefined;
  /** The place in the mesh that is closest to the point. */
  nearest(point: ArrayLike<number>): NearestLocation;
}

const TOLERANCE = 1e-9;

function isInside(reference: ArrayLike<number>, isSimplex = true): boolean {
  const [r, s, t] = [reference[0], reference[1], reference[2] ?? 0];
  return Math.min(r, s, t) >= -TOLERANCE && (isSimplex ? r + s + t : Math.max(r, s, t)) <= 1 + TOLERANCE;
}

/** Newton's method may find a preimage outside the cell first, so it gets a second start. */
function locateByNewton(mesh: Mesh, cell: number, point: Vector): number[] | undefined {
  const map = cellMap(mesh, cell);
  const { isSimplex } = referenceCells[mesh.shape];
  const center = map.referenceAt(map.center);
  const attempt = (start: readonly number[]): number[] | undefined => {
    const reference = map.invert(point, start);
    return reference && isInside(reference, isSimplex) ? reference : undefined;
  };
  if (isSimplex) {
    const affine = [...center];
    barycentric(mesh, cell, point, affine);
    return attempt(affine) ?? attempt(center);
  }
  const gaps = map.corners.map((corner) => distance(corner, point));
  return attempt(center) ?? attempt(map.vertices[gaps.indexOf(Math.min(...gaps))]);
}

function nearestOnFacet(mesh: Mesh, cell: number, side: number, point: Vector): NearestLocation {
  const { vertices, facets } = referenceCells[mesh.shape];
  const map = facetMap(mesh, cell * facets.length + side);
  const place = closestPlace(map, point);
  const reference = cellMap(mesh, cell).referenceAt(vertices.map((_, k) => place[facets[side].indexOf(k)] ?? 0));
  return { cell, reference, distance: distance(map.position(place), point) };
}

/** Finds points in a mesh, in time logarithmic in its size. Built once for a mesh. */
export const pointLocator: (mesh: Mesh) => PointLocator = perMesh((mesh) => {
  const tree = new BoxTree(mesh, 4 * TOLERANCE);
  const { isSimplex, facets } = referenceCells[mesh.shape];
  const affine = mesh.dimension === 2 ? [0, 0] : [0, 0, 0];

  function checked(point: ArrayLike<number>): Vector {
    const vector = toVector(point);
    if (point.length === mesh.dimension && Number.isFinite(vector[0] + vector[1] + vector[2])) return vector;
    throw new MeshError(`A point of this mesh has ${mesh.dimension} finite coordinates, unlike ${formatPoint(point)}.`);
  }

  function locate(point: ArrayLike<number>): CellLocation | undefined {
    const target = checked(point);
    let found: CellLocation | undefined;
    tree.search(target, 0, (cell) => {
      const isAffine = isSimplex && !isCurved(mesh, cell);
      if (isAffine) barycentric(mesh, cell, target, affine);
      const reference = isAffine ? isInside(affine) && affine : locateByNewton(mesh, cell, target);
      if (!reference) return 0;
      found = { cell, reference: reference.slice() };
      return -1;
    });
    return found;
  }

  function nearest(point: ArrayLike<number>): NearestLocation {
    const inside = locate(point);
    if (inside) return { ...inside, distance: 0 };
    const target = toVector(point);
    const { neighbors } = topology(mesh);
    let best: NearestLocation = { cell: -1, reference: [], distance: Infinity };
    tree.search(target, Infinity, (cell) => {
      for (let k = 0; k < facets.length; k++) {
        if (neighbors[cell * facets.length + k] >= 0) continue;
        const candidate = nearestOnFacet(mesh, cell, k, target);
        if (candidate.distance < best.distance) best = candidate;
      }
      return best.distance ** 2;
    });
    return best;
  }

  return { locate, nearest };
});
