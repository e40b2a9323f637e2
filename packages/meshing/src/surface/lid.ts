import { MeshError } from '@oseen/geometry';
import { formatPoint, indicesWhere, TupleIndex } from '@oseen/geometry/internal';
import { nextEdge } from '../half-edges.js';
import { distance, orientation, type Point } from '../outline/plane.js';
import { at, dot, subtract, tangents } from '../space.js';
import { openingOf } from './opening.js';

/** Three points are in line if they span less than this part of the square of their distance. */
const IN_LINE = 1e-9;

/** Triangles that close a rim of a wall, by clipping ears with the shortest cut first. No cut is an edge of the wall. */
export function lidOf(points: ArrayLike<number>, wall: ArrayLike<number>, rim: readonly number[]): number[] {
  const onRim = new Set(rim);
  const taken = new TupleIndex(2);
  for (const edge of indicesWhere(wall, (vertex) => onRim.has(vertex))) taken.add([wall[edge], wall[nextEdge(edge)]]);
  const { center, normal } = openingOf(points, rim);
  const [u, v] = tangents(normal);
  const corners = rim.toReversed().map((vertex) => {
    const offset = subtract(at(points, vertex), center);
    return { vertex, place: [dot(offset, u), dot(offset, v)] as Point, cut: Infinity };
  });
  const earAt = (i: number): typeof corners =>
    [-1, 0, 1].map((k) => corners[(i + k + corners.length) % corners.length]);
  const rate = (i: number): void => {
    const ear = earAt(i);
    const [a, b, c] = ear.map(({ place }) => place);
    const margin = IN_LINE * distance(a, c) ** 2;
    const covers = (p: Point): boolean =>
      orientation(c, a, p) > -margin && orientation(a, b, p) > 0 && orientation(b, c, p) > 0;
    const isEar =
      orientation(a, b, c) > margin && !corners.some((other) => covers(other.place) && !ear.includes(other));
    ear[1].cut = isEar && taken.find([ear[0].vertex, ear[2].vertex]) < 0 ? distance(a, c) : Infinity;
  };
  const best = (): number => corners.reduce((least, { cut }, i) => (cut < corners[least].cut ? i : least), 0);
  const triangles: number[] = [];
  while (corners.length > 3) {
    if (corners[best()].cut === Infinity) corners.forEach((_, i) => rate(i));
    const i = best();
    if (corners[i].cut === Infinity) {
      throw new MeshError(
        `The rim of the opening at ${formatPoint(center)} folds over itself. Cut the vessel there with a plane.`,
      );
    }
    triangles.push(...earAt(i).map(({ vertex }) => vertex));
    corners.splice(i, 1);
    rate(i - 1 + corners.length);
    rate(i);
  }
  return [...triangles, ...corners.map(({ vertex }) => vertex)];
}
