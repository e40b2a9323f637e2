import { formatPoint, MeshError } from '../mesh-error.js';
import type { Mesh } from '../mesh.js';
import { perMesh } from '../per-mesh.js';
import { referenceCells } from '../reference-cell.js';
import { barycentric, cellCorners } from '../simplex.js';
import { topology } from '../topology.js';
import { distance, toVector, type Vector } from '../vector.js';
import { BoxTree } from './box-tree.js';
import { closestWeights, combine } from './closest-point.js';

/** A place in a mesh. */
export interface Location {
  readonly cell: number;
  /** Barycentric coordinates 1..d: the cell's vertex 0 is the origin. */
  readonly reference: number[];
}

export interface NearestLocation extends Location {
  readonly distance: number;
}

export interface PointLocator {
  /** A cell that holds the point, to within 1e-9 of the cell's size. */
  locate(point: ArrayLike<number>): Location | undefined;
  /** The place in the mesh that is closest to the point. */
  nearest(point: ArrayLike<number>): NearestLocation;
}

const TOLERANCE = 1e-9;

function isInside(reference: Float64Array): boolean {
  const [r, s, t] = [reference[0], reference[1], reference[2]];
  return r >= -TOLERANCE && s >= -TOLERANCE && t >= -TOLERANCE && r + s + t <= 1 + TOLERANCE;
}

function nearestOnFacet(mesh: Mesh, cell: number, facet: readonly number[], point: Vector): NearestLocation {
  const corners = cellCorners(mesh, cell);
  const facetCorners = facet.map((k) => corners[k]);
  const weights = closestWeights(facetCorners, point);
  const reference = corners.map((_, k) => weights[facet.indexOf(k)] ?? 0).slice(1);
  return { cell, reference, distance: distance(combine(facetCorners, weights), point) };
}

/** Finds points in a mesh, in time logarithmic in its size. Built once for a mesh. */
export const pointLocator: (mesh: Mesh) => PointLocator = perMesh((mesh) => {
  const tree = new BoxTree(mesh, 4 * TOLERANCE);
  const { facets } = referenceCells[mesh.shape];
  const reference = new Float64Array(3);

  function checked(point: ArrayLike<number>): Vector {
    const vector = toVector(point);
    if (point.length === mesh.dimension && Number.isFinite(vector[0] + vector[1] + vector[2])) return vector;
    throw new MeshError(`A point of this mesh has ${mesh.dimension} finite coordinates, unlike ${formatPoint(point)}.`);
  }

  function locate(point: ArrayLike<number>): Location | undefined {
    const target = checked(point);
    let found: Location | undefined;
    tree.search(target, 0, (cell) => {
      barycentric(mesh, cell, target, reference);
      if (!isInside(reference)) return 0;
      found = { cell, reference: [reference[0], reference[1], reference[2]].slice(0, mesh.dimension) };
      return -1;
    });
    return found;
  }

  function nearest(point: ArrayLike<number>): NearestLocation {
    const inside = locate(point);
    if (inside) return { ...inside, distance: 0 };
    const target = toVector(point);
    const { neighbours } = topology(mesh);
    let best: NearestLocation = { cell: -1, reference: [], distance: Infinity };
    tree.search(target, Infinity, (cell) => {
      for (let k = 0; k < facets.length; k++) {
        if (neighbours[cell * facets.length + k] >= 0) continue;
        const candidate = nearestOnFacet(mesh, cell, facets[k], target);
        if (candidate.distance < best.distance) best = candidate;
      }
      return best.distance ** 2;
    });
    return best;
  }

  return { locate, nearest };
});
