import { MeshError } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import type { Remesher, Hull } from '../remesh/remesher.js';
import { at } from '../space.js';
import { delaunay } from './delaunay.js';
import type { Tetrahedra } from './tetrahedra.js';

const MAX_ROUNDS = 14;

/** The face that has these corners in this order, and so its cell behind them, or -1. */
function findFace(mesh: Tetrahedra, a: number, b: number, c: number): number {
  for (const cell of mesh.star(a)) {
    const vertices = mesh.verticesOf(cell);
    if (!vertices.includes(b) || !vertices.includes(c)) continue;
    const face = 4 * cell + vertices.findIndex((vertex) => vertex !== a && vertex !== b && vertex !== c);
    const corners = mesh.cornersOf(face);
    if (corners[(corners.indexOf(a) + 1) % 3] === b) return face;
  }
  return -1;
}

const facesOf = (mesh: Tetrahedra, { triangles, regions }: Hull): Int32Array =>
  regions.map((_, t) => findFace(mesh, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]));

/**
 * Fills a boundary with tetrahedra that have no other vertices, by changing the boundary until all its triangles are
 * Delaunay. With nothing inside yet, a triangle's empty sphere may be as wide as the vessel and barely reach out of it,
 * so that holds almost everywhere from the start, even beside another vessel. The rest is flipped or made finer. A
 * boundary that passes cannot intersect itself.
 */
export function conformingTetrahedra(remesher: Remesher): { mesh: Tetrahedra; hull: Hull } {
  for (let round = 1; ; round++) {
    let hull = remesher.hull();
    const mesh = delaunay(hull);
    let faces = facesOf(mesh, hull);
    if (faces.includes(-1)) {
      const numbers = new Map(hull.vertices.map((vertex, i) => [vertex, i]));
      const number = (vertex: number): number => numbers.get(vertex) ?? -1;
      remesher.flipTowards((a, b, c) => findFace(mesh, number(a), number(b), number(c)) >= 0);
      hull = remesher.hull(hull.points);
      faces = facesOf(mesh, hull);
    }
    const missing = hull.triangles.filter((_, edge) => faces[Math.floor(edge / 3)] < 0);
    if (missing.length === 0) {
      const walls = new Set(faces);
      mesh.keepOnly(mesh.flood(faces[0] >> 2, (face) => !walls.has(face)));
      return { mesh, hull };
    }
    if (round === MAX_ROUNDS) {
      throw new MeshError(
        `The surface nearly touches itself, or is folded, at ${formatPoint(at(hull.points, missing[0]))}. Smooth it there, or pull its walls apart.`,
      );
    }
    remesher.rework(
      Array.from(missing, (vertex) => hull.vertices[vertex]),
      0.75,
    );
  }
}
