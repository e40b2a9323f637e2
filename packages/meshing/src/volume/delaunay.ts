import type { Vector } from '@oseen/geometry';
import { localityOrder } from '@oseen/geometry/internal';
import { addScaled, at, bounds, distance, midpoint } from '../space.js';
import { asMesh, type Shell } from '../surface/shell.js';
import { OUTSIDE, Tetrahedra } from './tetrahedra.js';

/** The cell that holds a point, by a walk towards it. -1 if the boundary is in the way. */
export function locate(mesh: Tetrahedra, start: number, point: Vector, maxSteps = Infinity): number {
  for (let cell = start, step = 0; step < maxSteps; step++) {
    let [next, isInside] = [-1, true];
    // Trying the faces in another order at each step breaks cycles.
    for (let k = 0; k < 4 && next < 0; k++) {
      const face = 4 * cell + ((k + step + (step >> 2)) & 3);
      if (mesh.depth(face, point) >= 0) continue;
      isInside = false;
      if (mesh.twins[face] !== OUTSIDE) next = mesh.twins[face] >> 2;
    }
    if (next < 0) return isInside ? cell : -1;
    cell = next;
  }
  return -1;
}

/** Bowyer and Watson's cavity: `seed`, and the cells reached from it whose circumspheres hold the point. */
export const conflicts = (mesh: Tetrahedra, seed: number, point: Vector): number[] =>
  mesh.flood(seed, (face) => mesh.inSphere(mesh.twins[face] >> 2, point));

/** The part of a cavity whose whole border the point sees. Empty if that leaves out the first cell, or buries a vertex. */
export function visiblePart(mesh: Tetrahedra, cavity: number[], point: Vector): number[] {
  for (let cells = cavity; cells[0] === cavity[0];) {
    const border = mesh.border(cells);
    const hidden = border.filter((face) => mesh.depth(face, point) <= 0).map((face) => face >> 2);
    if (hidden.length === 0) {
      const vertices = new Set<number>();
      for (const cell of cells) for (let k = 0; k < 4; k++) vertices.add(mesh.cells[4 * cell + k]);
      // Euler's formula, for a ball with all vertices on its surface.
      return border.length === 2 * vertices.size - 4 ? cells : [];
    }
    cells = cells.filter((cell) => !hidden.includes(cell));
  }
  return [];
}

/** Neighbours follow each other, in rounds from a sparse sample to all, so that both walks and cavities stay short. */
function insertionOrder(shell: Shell): Set<number> {
  const nearby = new Set<number>();
  for (const triangle of localityOrder(asMesh(shell)))
    for (let k = 0; k < 3; k++) nearby.add(shell.triangles[3 * triangle + k]);
  const order = [...nearby];
  return new Set([512, 128, 32, 8, 2, 1].flatMap((stride) => order.filter((_, i) => i % stride === 0)));
}

/** The Delaunay tetrahedra of a shell's vertices and of four more, far round them. */
export function delaunay(shell: Shell): Tetrahedra {
  const count = shell.points.length / 3;
  const mesh = new Tetrahedra(shell.points.slice(), count);
  const [low, high] = bounds(Array.from({ length: count }, (_, vertex) => at(shell.points, vertex)));
  // prettier-ignore
  const directions: Vector[] = [[1, 1, 1], [-1, 1, -1], [1, -1, -1], [-1, -1, 1]];
  const frame = directions.map((direction) =>
    mesh.addVertex(addScaled(midpoint(low, high), 4 * distance(low, high), direction)),
  );
  let [last] = mesh.replace([], frame);
  for (const vertex of insertionOrder(shell)) {
    const point = mesh.point(vertex);
    const home = locate(mesh, last, point);
    // Only a point that is there already is on the sphere of its cell.
    if (!mesh.inSphere(home, point)) continue;
    const cavity = conflicts(mesh, home, point);
    [last] = mesh.replace(cavity, mesh.cone(mesh.border(cavity), vertex));
  }
  return mesh;
}
