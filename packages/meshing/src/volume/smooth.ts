import type { Vector } from '@oseen/geometry';
import { addScaled, areaVector, cross, distance, dot, ORIGIN, scale, subtract } from '../space.js';
import { worstOf } from './quality.js';
import type { Tetrahedra } from './tetrahedra.js';

/** A face opposite a vertex at p. Their cell has the volume normal . (center - p) / 3. */
interface Base {
  readonly center: Vector;
  readonly normal: Vector;
  /** The cell's squared edges add up to this and 3 |p - center|^2. */
  readonly squares: number;
}

function baseOf(mesh: Tetrahedra, face: number): Base {
  const a = mesh.point(mesh.corner(face, 0));
  const b = mesh.point(mesh.corner(face, 1));
  const c = mesh.point(mesh.corner(face, 2));
  const squares = (4 / 3) * (distance(a, b) ** 2 + distance(b, c) ** 2 + distance(c, a) ** 2);
  return { center: scale(1 / 3, addScaled(addScaled(a, 1, b), 1, c)), normal: areaVector(a, b, c), squares };
}

/** The sum of (squared edges)^3 / volume^2 over the cells: least for regular ones, and infinite for flat ones. */
function distortion(bases: readonly Base[], point: Vector): number {
  let sum = 0;
  for (const { center, normal, squares } of bases) {
    const offset = subtract(center, point);
    const volume = dot(normal, offset);
    const edges = squares + 3 * dot(offset, offset);
    sum += volume > 0 ? (edges * edges * edges) / (volume * volume) : Infinity;
  }
  return sum;
}

/** Newton's step on the distortion, with the positive definite part of its Hessian. */
function newtonStep(bases: readonly Base[], point: Vector): Vector {
  let [descent, x, y, z] = [ORIGIN, ORIGIN, ORIGIN, ORIGIN];
  let diagonal = 0;
  for (const { center, normal, squares } of bases) {
    const offset = subtract(center, point);
    const volume = dot(normal, offset);
    const edges = squares + 3 * dot(offset, offset);
    const value = (edges * edges * edges) / (volume * volume);
    descent = addScaled(addScaled(descent, (18 * value) / edges, offset), (-2 * value) / volume, normal);
    const weight = (3 * value) / (volume * volume);
    x = addScaled(x, weight * normal[0], normal);
    y = addScaled(y, weight * normal[1], normal);
    z = addScaled(z, weight * normal[2], normal);
    diagonal += (18 * value) / edges;
  }
  [x, y, z] = [addScaled(x, diagonal, [1, 0, 0]), addScaled(y, diagonal, [0, 1, 0]), addScaled(z, diagonal, [0, 0, 1])];
  return scale(1 / dot(x, cross(y, z)), [
    dot(descent, cross(y, z)),
    dot(descent, cross(z, x)),
    dot(descent, cross(x, y)),
  ]);
}

/** Moves a vertex to make the cells between it and some faces more regular. The worst stays above `floor` if it is. */
export function smooth(mesh: Tetrahedra, vertex: number, faces: readonly number[], floor: number): void {
  const bases = faces.map((face) => baseOf(mesh, face));
  const cone = mesh.cone(faces, vertex);
  const start = mesh.point(vertex);
  const [before, least] = [distortion(bases, start), Math.min(floor, worstOf(mesh, cone))];
  const step = newtonStep(bases, start);
  for (let length = 1; length > 0.1; length /= 2) {
    const place = addScaled(start, length, step);
    mesh.points.set(place, 3 * vertex);
    if (distortion(bases, place) < before && worstOf(mesh, cone) >= least) return;
  }
  mesh.points.set(start, 3 * vertex);
}

// prettier-ignore
const DIRECTIONS: readonly Vector[] = [
  [1, 0, 0], [0, 1, 0], [0, 0, 1], [0.6, 0.6, 0.6], [0.6, -0.6, -0.6], [-0.6, 0.6, -0.6], [-0.6, -0.6, 0.6],
];

/** Moves a vertex to raise the worst of the cells between it and some faces, by a pattern search. Returns that quality. */
export function raiseWorst(mesh: Tetrahedra, vertex: number, faces: readonly number[]): number {
  const cone = mesh.cone(faces, vertex);
  let [place, best] = [mesh.point(vertex), worstOf(mesh, cone)];
  let step = distance(place, mesh.point(cone[1])) / 8;
  for (let round = 0, halvings = 0; round < 12 && halvings < 4; round++) {
    const before = best;
    for (const direction of DIRECTIONS) {
      for (const sign of [1, -1]) {
        const trial = addScaled(place, sign * step, direction);
        mesh.points.set(trial, 3 * vertex);
        const quality = worstOf(mesh, cone, best);
        if (quality > best) [place, best] = [trial, quality];
      }
    }
    if (best === before) [step, halvings] = [step / 2, halvings + 1];
  }
  mesh.points.set(place, 3 * vertex);
  return best;
}
