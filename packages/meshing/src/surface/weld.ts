import type { Surface, Vector } from '@oseen/geometry';
import { distinctPoints, indicesWhere, TupleIndex } from '@oseen/geometry/internal';
import { nextEdge, previousEdge } from '../half-edges.js';
import { at, distance, dot, unit } from '../space.js';
import { NO_TWIN, twinsOf, type Shell } from './shell.js';

/** Vertices on open edges are one if they are closer than this part of the shortest such edge at either. */
const CRACK_WIDTH = 0.02;
/** An edge that is this much shorter than the others of its triangle is a crack itself. */
const ROUNDING = 1e-5;

export interface Welded extends Shell {
  /** For each triangle of the source, the one that stands for it, or -1 if it had no three distinct corners. */
  readonly renumbered: Int32Array;
}

/** For each vertex, the first with the same coordinates. */
function equalPoints(points: Float64Array): Int32Array {
  const { numbers } = distinctPoints(points);
  const firsts: number[] = [];
  return numbers.map((number, vertex) => (firsts[number] ??= vertex));
}

/** For each vertex, the one that it faces across a crack of rounding errors, or itself. */
function acrossCracks({ points, triangles }: Shell): Int32Array {
  const reach = new Float64Array(points.length / 3).fill(Infinity);
  for (const edge of indicesWhere(twinsOf(triangles), (twin) => twin === NO_TWIN)) {
    const ends = [triangles[edge], triangles[nextEdge(edge)]];
    const [a, b, c] = [...ends, triangles[previousEdge(edge)]].map((vertex) => at(points, vertex));
    if (distance(a, b) < ROUNDING * distance(a, c)) continue;
    for (const end of ends) reach[end] = Math.min(reach[end], CRACK_WIDTH * distance(a, b));
  }
  // A sweep along a direction that no grid or cap is likely to be square to.
  const direction: Vector = unit([1, Math.SQRT2, Math.PI]);
  const heights = reach.map((_, vertex) => dot(at(points, vertex), direction));
  const open = indicesWhere(reach, Number.isFinite).sort((a, b) => heights[a] - heights[b]);
  const merged = new Int32Array(reach.length).map((_, vertex) => vertex);
  open.forEach((a, i) => {
    if (merged[a] !== a) return;
    for (let j = i + 1; j < open.length && heights[open[j]] - heights[a] <= reach[a]; j++) {
      if (distance(at(points, a), at(points, open[j])) <= Math.min(reach[a], reach[open[j]])) merged[open[j]] = a;
    }
  });
  return merged;
}

/** Renames vertices, and then drops unused ones, repeated triangles and those with a repeated corner. */
function merge({ points, triangles, renumbered }: Welded, names: Int32Array): Welded {
  const distinct = new TupleIndex(3, triangles.length / 3);
  const kept: number[] = [];
  const numbers = new Int32Array(triangles.length / 3).map((_, triangle) => {
    const corners = [0, 1, 2].map((k) => names[triangles[3 * triangle + k]]);
    if (corners.some((vertex, k) => vertex === corners[(k + 1) % 3])) return -1;
    const number = distinct.add(corners);
    if (3 * number === kept.length) kept.push(...corners);
    return number;
  });
  return { ...compact(points, kept), renumbered: renumbered.map((triangle) => numbers[triangle] ?? -1) };
}

/** The shell of some triangles, with only the vertices that they use. */
export function compact(points: ArrayLike<number>, triangles: ArrayLike<number>): Shell {
  const numbers = new Int32Array(points.length / 3).fill(-1);
  const used: number[] = [];
  const renamed = new Int32Array(triangles).map((vertex) => {
    if (numbers[vertex] < 0) numbers[vertex] = used.push(...at(points, vertex)) / 3 - 1;
    return numbers[vertex];
  });
  return { points: Float64Array.from(used), triangles: renamed };
}

/** Makes triangles share the vertices that they have in common, exactly or up to rounding. */
export function weld({ points, triangles }: Surface): Welded {
  const renumbered = new Int32Array(triangles.length / 3).map((_, triangle) => triangle);
  const exact = merge({ points, triangles, renumbered }, equalPoints(points));
  const names = acrossCracks(exact);
  return names.every((name, vertex) => name === vertex) ? exact : merge(exact, names);
}
