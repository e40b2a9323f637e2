import { nextEdge, triangleOf } from '../half-edges.js';
import { addScaled, at, distance, subtract } from '../space.js';
import { heightAbove, type Opening } from './opening.js';
import type { Connected } from './orient.js';
import type { Shell } from './shell.js';
import { compact } from './weld.js';

/** A plane, and the triangles at one end of a vessel that reach beyond it. */
export interface Cut {
  readonly plane: Pick<Opening, 'center' | 'normal'>;
  readonly triangles: ReadonlySet<number>;
}

/** The cut that takes off all beyond a plane that hangs on some triangles, unless that strays out of `reach`. */
export function cutFrom(
  { points, triangles, twins }: Connected,
  seeds: readonly number[],
  plane: Cut['plane'],
  reach: number,
): Cut | undefined {
  const found = new Set(seeds);
  for (const triangle of found) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const beyond = [edge, nextEdge(edge)]
        .map((end) => at(points, triangles[end]))
        .filter((end) => heightAbove(plane, end) > 0);
      if (beyond.some((end) => distance(end, plane.center) > reach)) return undefined;
      if (beyond.length > 0 && twins[edge] >= 0) found.add(triangleOf(twins[edge]));
    }
  }
  return { plane, triangles: found };
}

/** Takes the ends off a shell, which leaves a flat rim at each cut. */
export function trim(shell: Shell, cuts: readonly Cut[]): Shell {
  const points = Array.from(shell.points);
  const cutTriangles = new Set(cuts.flatMap(({ triangles }) => [...triangles]));
  const kept = Array.from(shell.triangles.filter((_, edge) => !cutTriangles.has(triangleOf(edge))));
  for (const { plane, triangles } of cuts) {
    const heightOf = (vertex: number): number => heightAbove(plane, at(points, vertex));
    const crossings = new Map<string, number>();
    const crossing = (below: number, above: number): number => {
      const fraction = heightOf(below) / (heightOf(below) - heightOf(above));
      if (fraction === 0) return below;
      const point = addScaled(at(points, below), fraction, subtract(at(points, above), at(points, below)));
      const vertex = crossings.get(`${below} ${above}`) ?? points.push(...point) / 3 - 1;
      crossings.set(`${below} ${above}`, vertex);
      return vertex;
    };
    for (const triangle of triangles) {
      const polygon = new Set<number>();
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const [from, to] = [shell.triangles[edge], shell.triangles[nextEdge(edge)]];
        if (heightOf(from) <= 0) polygon.add(from);
        if (heightOf(from) <= 0 && heightOf(to) > 0) polygon.add(crossing(from, to));
        if (heightOf(from) > 0 && heightOf(to) <= 0) polygon.add(crossing(to, from));
      }
      const [first, ...others] = polygon;
      for (let k = 1; k < others.length; k++) kept.push(first, others[k - 1], others[k]);
    }
  }
  return compact(points, kept);
}
