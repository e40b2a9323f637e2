import type { Mesh, Vector } from '@oseen/geometry';
import { BoxTree, TupleIndex } from '@oseen/geometry/internal';
import { nextEdge } from '../half-edges.js';
import { areaVector, at } from '../space.js';

/** Triangles that share their vertices. Edge 3t + k of triangle t starts at vertex `triangles[3t + k]`. */
export interface Shell {
  readonly points: Float64Array;
  readonly triangles: Int32Array;
}

export const NO_TWIN = -1;
export const MANY_TWINS = -2;

export const triangleCount = ({ triangles }: Shell): number => triangles.length / 3;

export const cornersOf = ({ points, triangles }: Shell, triangle: number): [Vector, Vector, Vector] => [
  at(points, triangles[3 * triangle]),
  at(points, triangles[3 * triangle + 1]),
  at(points, triangles[3 * triangle + 2]),
];

export const areaVectorOf = (shell: Shell, triangle: number): Vector => areaVector(...cornersOf(shell, triangle));

/** A shell in the form that geometry's searches take. */
export const asMesh = ({ points, triangles }: Shell): Mesh => ({
  shape: 'triangle',
  dimension: 3,
  points,
  cells: triangles,
  boundaries: [],
  regions: [],
});

export const treeOf = (shell: Shell): BoxTree => new BoxTree(asMesh(shell), 0);

/** For each edge, the same edge in the neighbouring triangle, `NO_TWIN` or `MANY_TWINS`. */
export function twinsOf(triangles: Int32Array): Int32Array {
  const edges = new TupleIndex(2, triangles.length / 2);
  const first = new Int32Array(triangles.length).fill(-1);
  const twins = new Int32Array(triangles.length).fill(NO_TWIN);
  triangles.forEach((from, edge) => {
    const id = edges.add([from, triangles[nextEdge(edge)]]);
    const other = first[id];
    if (other < 0) first[id] = edge;
    else if (twins[other] === NO_TWIN) [twins[edge], twins[other]] = [other, edge];
    else for (const each of [edge, other, twins[other]]) if (each >= 0) twins[each] = MANY_TWINS;
  });
  return twins;
}

/** Joins directed edges into closed loops, each a list of edges. Undefined if two of them start at one vertex. */
export function loopsOf(triangles: Int32Array, edges: readonly number[]): number[][] | undefined {
  const startingAt = new Map(edges.map((edge) => [triangles[edge], edge]));
  if (startingAt.size < edges.length) return undefined;
  const loops: number[][] = [];
  for (const start of startingAt.values()) {
    const loop: number[] = [];
    for (let edge: number | undefined = start; edge !== undefined; edge = startingAt.get(triangles[nextEdge(edge)])) {
      startingAt.delete(triangles[edge]);
      loop.push(edge);
    }
    loops.push(loop);
  }
  return loops;
}
