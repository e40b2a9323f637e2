import type { Vector } from '@oseen/geometry';
import { closestWeights, type BoxTree } from '@oseen/geometry/internal';
import { triangleOf } from '../half-edges.js';
import { addScaled, areaVector, combine, distance, dot, scale } from '../space.js';
import { cornersOf, treeOf, type Shell } from '../surface/shell.js';
import { WALL, type Vessel } from '../surface/vessel.js';
import { NO_CURVE, type Skin } from './skin.js';

/** The wall and curves of a vessel as they were given, to put points on. Caps are flat, and need no such help. */
export class Shape {
  private readonly wall: Shell;
  private readonly tree: BoxTree;
  private readonly segments = new Map<number, Vector[][]>();

  /** The skin is still the vessel's own, with its curves marked. */
  constructor({ points, triangles, regions }: Vessel, skin: Skin) {
    this.wall = { points, triangles: triangles.filter((_, edge) => regions[triangleOf(edge)] === WALL) };
    this.tree = treeOf(this.wall);
    skin.curves.forEach((curve, edge) => {
      if (curve === NO_CURVE || edge > skin.twins[edge]) return;
      const segments = this.segments.get(curve) ?? [];
      segments.push(skin.cornersFrom(edge).slice(0, 2));
      this.segments.set(curve, segments);
    });
  }

  onCurve(curve: number, point: Vector): Vector {
    let [nearest, least] = [point, Infinity];
    for (const ends of this.segments.get(curve) ?? []) {
      if (distance(ends[0], point) - distance(ends[0], ends[1]) > least) continue;
      const foot = combine(ends, closestWeights(ends, point));
      if (distance(foot, point) < least) [nearest, least] = [foot, distance(foot, point)];
    }
    return nearest;
  }

  /**
   * The nearest point within reach where the wall faces the way of `normal`, or else the point itself. The wall of a
   * vessel that passes close by faces the other way.
   */
  onWall(point: Vector, normal: Vector, reach: number): Vector {
    let nearest = point;
    this.tree.search(point, reach ** 2, (triangle) => {
      const corners = cornersOf(this.wall, triangle);
      if (dot(areaVector(corners[0], corners[1], corners[2]), normal) <= 0) return reach ** 2;
      const weights = closestWeights(corners, point);
      const foot = addScaled(addScaled(scale(weights[0], corners[0]), weights[1], corners[1]), weights[2], corners[2]);
      if (distance(foot, point) < reach) [nearest, reach] = [foot, distance(foot, point)];
      return reach ** 2;
    });
    return nearest;
  }
}
