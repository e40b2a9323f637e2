import type { Vector } from '@oseen/geometry';
import { closestWeights, withRoom } from '@oseen/geometry/internal';
import type { Hull } from '../remesh/remesher.js';
import { SIZE_SLOPE } from '../remesh/sizing.js';
import { addScaled, combine, cross, distance, dot, meanOf, scale, subtract, unit } from '../space.js';
import { areaVectorOf, cornersOf, triangleCount } from '../surface/shell.js';
import { conflicts, locate, visiblePart } from './delaunay.js';
import { OUTSIDE, type Tetrahedra } from './tetrahedra.js';

// All in sizes.
const LAYER_DEPTH = 0.8;
const MAX_CIRCUMRADIUS = 0.8;
const VERTEX_CLEARANCE = 0.75;
const WALL_CLEARANCE = 0.5;

const MAX_WALK = 200;

function circumcenter([a, b, c, d]: readonly Vector[]): Vector {
  const [u, v, w] = [subtract(b, a), subtract(c, a), subtract(d, a)];
  const sum = addScaled(addScaled(scale(dot(u, u), cross(v, w)), dot(v, v), cross(w, u)), dot(w, w), cross(u, v));
  return addScaled(a, 1 / (2 * dot(u, cross(v, w))), sum);
}

/**
 * Adds the inner vertices: first a layer under the boundary's triangles, and then the circumcentres of cells that are
 * too large. No cavity crosses the boundary, which so stays as it is.
 */
export function refine(mesh: Tetrahedra, hull: Hull, wallGrading: number): void {
  /** For each vertex, its size and the size that the core of the vessel has there. */
  let sizes = Float64Array.from(
    { length: 2 * hull.sizes.length },
    (_, i) => hull.sizes[i >> 1] * (i & 1 ? wallGrading : 1),
  );
  const sizesAt = (point: Vector, vertices: readonly number[]): [size: number, core: number] => {
    const core = vertices.reduce((sum, vertex) => sum + sizes[2 * vertex + 1], 0) / vertices.length;
    const grown = (vertex: number): number => sizes[2 * vertex] + SIZE_SLOPE * distance(point, mesh.point(vertex));
    return [vertices.reduce((least, vertex) => Math.min(least, grown(vertex)), core), core];
  };
  const isClear = (face: number, point: Vector, size: number): boolean => {
    const corners = mesh.cornersOf(face).map((vertex) => mesh.point(vertex));
    if (corners.some((corner) => distance(corner, point) < VERTEX_CLEARANCE * size)) return false;
    return (
      mesh.twins[face] !== OUTSIDE ||
      distance(combine(corners, closestWeights(corners, point)), point) > WALL_CLEARANCE * size
    );
  };
  const insert = (point: Vector, near: number, [size, core]: [number, number]): number[] => {
    const home = locate(mesh, near, point, MAX_WALK);
    if (home < 0 || !isClear(4 * home, point, size) || !isClear(4 * home + 1, point, size)) return [];
    const all = conflicts(mesh, home, point);
    if (!mesh.border(all).every((face) => isClear(face, point, size))) return [];
    const cavity = visiblePart(mesh, all, point);
    if (cavity.length === 0) return [];
    const vertex = mesh.addVertex(point);
    sizes = withRoom(sizes, 2 * vertex + 2);
    sizes.set([size, core], 2 * vertex);
    return mesh.replace(cavity, mesh.cone(mesh.border(cavity), vertex));
  };

  for (let triangle = 0; triangle < triangleCount(hull); triangle++) {
    const vertices = Array.from(hull.triangles.subarray(3 * triangle, 3 * triangle + 3));
    const depth = (LAYER_DEPTH * vertices.reduce((sum, vertex) => sum + hull.sizes[vertex], 0)) / 3;
    const point = addScaled(meanOf(cornersOf(hull, triangle)), -depth, unit(areaVectorOf(hull, triangle)));
    insert(point, mesh.homeOf(vertices[0]), sizesAt(point, vertices));
  }
  const queue = new Set(mesh.allCells());
  for (const cell of queue) {
    queue.delete(cell);
    if (!mesh.has(cell)) continue;
    const vertices = mesh.verticesOf(cell);
    const center = circumcenter(vertices.map((vertex) => mesh.point(vertex)));
    const radius = distance(center, mesh.point(vertices[0]));
    const wanted = sizesAt(center, vertices);
    if (radius > MAX_CIRCUMRADIUS * wanted[0] && radius < Infinity)
      for (const created of insert(center, cell, wanted)) queue.add(created);
  }
}
