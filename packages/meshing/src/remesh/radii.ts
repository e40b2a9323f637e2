import type { Vector } from '@oseen/geometry';
import { triangleOf } from '../half-edges.js';
import { cross, dot, meanOf, norm, scale, subtract, unit } from '../space.js';
import { radiusOf } from '../surface/opening.js';
import { enclosedVolume } from '../surface/orient.js';
import { cornersOf, treeOf, type Shell } from '../surface/shell.js';
import { WALL, type Vessel } from '../surface/vessel.js';
import type { Skin } from './skin.js';

/** How fast the radius may grow along the surface. */
const RADIUS_SLOPE = 0.7;

/** How far a ray goes until it leaves through a triangle, or Infinity (Möller and Trumbore, 1997). */
function exitThrough([a, b, c]: readonly Vector[], origin: Vector, direction: Vector): number {
  const [u, v, w] = [subtract(b, a), subtract(c, a), subtract(origin, a)];
  const [p, q] = [cross(direction, v), cross(w, u)];
  const determinant = dot(u, p);
  const [s, t, length] = [dot(w, p) / determinant, dot(direction, q) / determinant, dot(v, q) / determinant];
  return determinant < 0 && Math.min(s, t, 1 - s - t) > -1e-9 && length > 0 ? length : Infinity;
}

/** For each triangle of the wall, the way along its normal to the opposite wall. Infinity if a cap is in the way. */
function widthsOf(skin: Skin): Float64Array {
  const faces = skin.faces();
  const shell: Shell = {
    points: skin.points,
    triangles: skin.triangles.subarray(0, skin.edgeCount).filter((vertex) => vertex >= 0),
  };
  const tree = treeOf(shell);
  const widths = new Float64Array(skin.edgeCount / 3).fill(Infinity);
  for (const edge of faces) {
    if (skin.regions[triangleOf(edge)] !== WALL || norm(skin.areaVector(edge)) === 0) continue;
    const [origin, direction] = [meanOf(skin.cornersFrom(edge)), scale(-1, unit(skin.areaVector(edge)))];
    let nearest = Number.MAX_VALUE;
    tree.searchAlong(origin, direction, (other) => {
      const length = exitThrough(cornersOf(shell, other), origin, direction);
      if (length < nearest)
        widths[triangleOf(edge)] = skin.regions[triangleOf(faces[other])] === WALL ? length : Infinity;
      return (nearest = Math.min(nearest, length));
    });
  }
  return widths;
}

/** Lowers values at the vertices until none grows faster than `slope` along an edge. Returns the lowered vertices. */
export function grade(skin: Skin, values: Float64Array, slope: number, sources: readonly number[]): Set<number> {
  const lowered = new Set(sources);
  const queue = new Set(sources.toSorted((a, b) => values[a] - values[b]));
  for (const vertex of queue) {
    queue.delete(vertex);
    for (const edge of skin.fan(vertex)) {
      const bound = values[vertex] + slope * skin.length(edge);
      if (values[skin.end(edge)] <= 1.01 * bound) continue;
      values[skin.end(edge)] = bound;
      queue.add(skin.end(edge));
      lowered.add(skin.end(edge));
    }
  }
  return lowered;
}

/** The vessel's radius at each vertex: half the median width round it, and on a cap no more than the cap's radius. */
export function localRadii(skin: Skin, vessel: Vessel): Float64Array {
  const widths = widthsOf(skin);
  const limits = [Math.cbrt(enclosedVolume(vessel) / 4), ...vessel.ends.map(radiusOf)];
  const radii = new Float64Array(skin.vertexCount);
  for (const vertex of skin.vertices()) {
    const fan = skin.fan(vertex);
    const samples = fan
      .map((edge) => ({ width: widths[triangleOf(edge)], area: norm(skin.areaVector(edge)) }))
      .filter(({ width }) => width < Infinity)
      .sort((a, b) => a.width - b.width);
    let half = samples.reduce((sum, { area }) => sum + area, 0) / 2;
    const median = samples.find(({ area }) => (half -= area) < 0)?.width ?? Infinity;
    radii[vertex] = fan.reduce((least, edge) => Math.min(least, limits[skin.regions[triangleOf(edge)]]), median / 2);
  }
  grade(skin, radii, RADIUS_SLOPE, skin.vertices());
  return radii;
}
