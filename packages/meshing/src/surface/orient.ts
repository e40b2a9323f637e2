import { MeshError, type Surface, type Vector } from '@oseen/geometry';
import { indicesWhere } from '@oseen/geometry/internal';
import { nextEdge, previousEdge, triangleOf } from '../half-edges.js';
import { areaVector, at, dot, meanOf, midpoint, subtract } from '../space.js';
import { defectAt, type SurfaceDefect } from './defect.js';
import { cornersOf, loopsOf, MANY_TWINS, NO_TWIN, triangleCount, twinsOf, type Shell } from './shell.js';
import { weld, type Welded } from './weld.js';

const MAX_SURFACE_TRIANGLES = 4_000_000;

export interface Connected extends Shell {
  readonly twins: Int32Array;
  /** The vertices round each opening, in the direction of the triangles' edges. */
  readonly rims: number[][];
}

/** A welded surface. If it has no defects, it is a manifold in one piece whose normals point out. */
export interface Oriented extends Welded, Connected {
  /** All kinds but self-intersections. */
  readonly defects: SurfaceDefect[];
}

function checkSurface({ points, triangles }: Surface): void {
  if (triangles.length > 3 * MAX_SURFACE_TRIANGLES) {
    throw new MeshError(
      `The surface has ${triangles.length / 3} triangles, and the limit is ${MAX_SURFACE_TRIANGLES}. Decimate it.`,
    );
  }
  if (points.length % 3 || triangles.length % 3)
    throw new MeshError('A surface has three numbers per point and per triangle.');
  const bad = triangles.findIndex((vertex) => !at(points, vertex).every(Number.isFinite));
  if (bad >= 0)
    throw new MeshError(`Triangle ${triangleOf(bad)} uses vertex ${triangles[bad]}, which has no finite position.`);
}

function reverse(triangles: Int32Array, triangle: number): void {
  triangles.subarray(3 * triangle, 3 * triangle + 3).reverse();
}

/** Turns each triangle like its neighbours. Returns the connected pieces, and the edges where that was impossible. */
function alignPieces(triangles: Int32Array, twins: Int32Array): { pieces: number[][]; conflicts: number[] } {
  const turns = new Int8Array(triangles.length / 3);
  const pieces: number[][] = [];
  const conflicts: number[] = [];
  turns.forEach((turn, seed) => {
    if (turn !== 0) return;
    const piece = [seed];
    turns[seed] = 1;
    for (const triangle of piece) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (twins[edge] < 0) continue;
        const neighbor = triangleOf(twins[edge]);
        const wanted = triangles[edge] === triangles[twins[edge]] ? -turns[triangle] : turns[triangle];
        if (turns[neighbor] === -wanted) conflicts.push(triangles[edge]);
        if (turns[neighbor] !== 0) continue;
        turns[neighbor] = wanted;
        piece.push(neighbor);
      }
    }
    pieces.push(piece);
  });
  turns.forEach((turn, triangle) => turn < 0 && reverse(triangles, triangle));
  return { pieces, conflicts };
}

/** The vertices whose triangles form more than one fan. */
function pinchedVertices({ points, triangles }: Shell, twins: Int32Array): number[] {
  const fans = new Int32Array(points.length / 3);
  const seen = new Uint8Array(triangles.length);
  const walk = (start: number): void => {
    if (!seen[start]) fans[triangles[start]]++;
    for (let edge = start; edge >= 0 && !seen[edge]; edge = twins[previousEdge(edge)]) seen[edge] = 1;
  };
  // An open fan is walked from its end.
  twins.forEach((twin, edge) => twin === NO_TWIN && walk(edge));
  twins.forEach((_, edge) => walk(edge));
  return indicesWhere(fans, (count) => count > 1);
}

/** The signed volume, with each rim closed by a fan. */
export function enclosedVolume(shell: Shell, rims: readonly number[][] = []): number {
  const apex = at(shell.points, 0);
  const cone = (a: Vector, b: Vector, c: Vector): number => dot(areaVector(a, b, c), subtract(a, apex)) / 3;
  let volume = 0;
  for (let triangle = 0; triangle < triangleCount(shell); triangle++) volume += cone(...cornersOf(shell, triangle));
  for (const rim of rims) {
    const corners = rim.map((vertex) => at(shell.points, vertex));
    const center = meanOf(corners);
    corners.forEach((corner, i) => (volume -= cone(center, corner, corners[(i + 1) % rim.length])));
  }
  return volume;
}

/** A shell whose triangles agree, with its twins and rims. */
export function connect<T extends Shell>(shell: T): T & Connected {
  const twins = twinsOf(shell.triangles);
  const loops =
    loopsOf(
      shell.triangles,
      indicesWhere(twins, (twin) => twin === NO_TWIN),
    ) ?? [];
  return { ...shell, twins, rims: loops.map((loop) => loop.map((edge) => shell.triangles[edge])) };
}

/** Welds a surface, turns its triangles outwards and checks how they are connected. */
export function orient(surface: Surface): Oriented {
  checkSurface(surface);
  const welded = weld(surface);
  const { points, triangles } = welded;
  if (triangles.length === 0) throw new MeshError('The surface has no triangles.');
  const twins = twinsOf(triangles);
  const crowded = indicesWhere(twins, (twin) => twin === MANY_TWINS).map((edge) =>
    midpoint(at(points, triangles[edge]), at(points, triangles[nextEdge(edge)])),
  );
  const { pieces, conflicts } = alignPieces(triangles, twins);
  const shell = connect(welded);
  const placesOf = (vertices: number[]): Vector[] => vertices.map((vertex) => at(points, vertex));
  // Each of these makes the later ones meaningless.
  const defects = [
    ...defectAt('non-manifold edge', [...new Map(crowded.map((place) => [place.join(), place])).values()]),
    ...defectAt('one-sided', placesOf(conflicts.slice(0, 1))),
    ...defectAt('non-manifold vertex', placesOf(pinchedVertices(shell, shell.twins))),
    ...defectAt(
      'several pieces',
      placesOf(
        pieces
          .sort((a, b) => b.length - a.length)
          .slice(1)
          .map(([first]) => triangles[3 * first]),
      ),
    ),
  ].slice(0, 1);
  if (enclosedVolume(shell, shell.rims) >= 0) return { ...shell, defects };
  for (let triangle = 0; triangle < triangleCount(shell); triangle++) reverse(triangles, triangle);
  return { ...connect(welded), defects };
}
