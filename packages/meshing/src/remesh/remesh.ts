import type { Vector } from '@oseen/geometry';
import { triangleOf } from '../half-edges.js';
import {
  addScaled,
  areaVector,
  cosDegrees,
  distance,
  dot,
  meanOf,
  midpoint,
  norm,
  ORIGIN,
  scale,
  subtract,
  unit,
} from '../space.js';
import { WALL } from '../surface/vessel.js';
import { curvesAt } from './curves.js';
import type { Shape } from './shape.js';
import { NO_CURVE, type Skin } from './skin.js';

// Botsch and Kobbelt, "A remeshing approach to multiresolution modeling" (2004), with a size that varies.
const LONG = 4 / 3;
const SHORT = 0.72;
/** No change makes a triangle lean further than this from those round it, unless one already does. */
const UPRIGHT = cosDegrees(60);
const MAX_PASSES = 40;

const sizeBetween = ({ sizes }: Skin, a: number, b: number): number => (sizes[a] + sizes[b]) / 2;

const relativeLength = (skin: Skin, edge: number): number =>
  skin.length(edge) / sizeBetween(skin, skin.triangles[edge], skin.end(edge));

/** The sine of a triangle's smallest angle. */
export function smallestSine(a: Vector, b: Vector, c: Vector): number {
  const [u, v, w] = [distance(a, b), distance(b, c), distance(c, a)];
  return (2 * norm(areaVector(a, b, c)) * Math.min(u, v, w)) / (u * v * w) || 0;
}

/** Whether a vertex can go to a place without folding its fan. Each sector between curves is judged on its own. */
function staysUnfolded(skin: Skin, fan: number[], place: Vector, merged = -1): boolean {
  const first = Math.max(
    0,
    fan.findIndex((edge) => skin.curves[edge] !== NO_CURVE),
  );
  const sectors: number[][] = [];
  fan.forEach((_, i) => {
    const edge = fan[(first + i) % fan.length];
    if (i === 0 || skin.curves[edge] !== NO_CURVE) sectors.push([]);
    sectors[sectors.length - 1].push(edge);
  });
  return sectors.every((sector) => {
    const vectors = sector.map((edge) => skin.areaVector(edge));
    const normal = unit(meanOf(vectors));
    const least = vectors.reduce((least, vector) => Math.min(least, dot(unit(vector), normal)), UPRIGHT);
    return sector.every((edge) => {
      const [b, c] = [skin.end(edge), skin.apex(edge)];
      return (
        b === merged || c === merged || dot(unit(areaVector(place, skin.point(b), skin.point(c))), normal) >= least
      );
    });
  });
}

/** The point of the shape for one that lies on, or beside, an edge. */
function settled(skin: Skin, shape: Shape, edge: number, point: Vector, normal: Vector): Vector {
  if (skin.curves[edge] !== NO_CURVE) return shape.onCurve(skin.curves[edge], point);
  return skin.regions[triangleOf(edge)] === WALL
    ? shape.onWall(point, normal, skin.sizes[skin.triangles[edge]] / 2)
    : point;
}

function dueEdges(skin: Skin, test: (length: number) => boolean): { edge: number; length: number }[] {
  const edges = [];
  for (let edge = 0; edge < skin.edgeCount; edge++) {
    if (!skin.isDue(edge)) continue;
    const length = relativeLength(skin, edge);
    if (test(length)) edges.push({ edge, length });
  }
  return edges.sort((a, b) => a.length - b.length);
}

function splitLongEdges(skin: Skin, shape: Shape): number {
  const long = dueEdges(skin, (length) => length > LONG).reverse();
  for (const { edge } of long) {
    if (relativeLength(skin, edge) <= LONG) continue;
    const [a, b] = skin.cornersFrom(edge);
    const normal = addScaled(skin.areaVector(edge), 1, skin.areaVector(skin.twins[edge]));
    const place = settled(skin, shape, edge, midpoint(a, b), normal);
    skin.split(edge, midpoint(a, b));
    const vertex = skin.vertexCount - 1;
    if (staysUnfolded(skin, skin.fan(vertex), place)) skin.points.set(place, 3 * vertex);
  }
  return long.length;
}

function canCollapse(skin: Skin, edge: number): boolean {
  const [from, to] = [skin.triangles[edge], skin.end(edge)];
  if (skin.corners[from]) return false;
  const fan = skin.fan(from);
  const held = fan.filter((spoke) => skin.curves[spoke] !== NO_CURVE);
  if (held.length > 0 && !held.includes(edge)) return false;
  const beyond = skin.fan(to).map((spoke) => skin.end(spoke));
  const place = skin.point(to);
  let common = 0;
  for (const spoke of fan) {
    const other = skin.end(spoke);
    if (beyond.includes(other)) {
      // A curve's other edge would fall on an edge that is there already.
      if (++common > 2 || held.includes(spoke) || (skin.fan(other).length === 3 && fan.length === 3)) return false;
    } else if (
      distance(place, skin.point(other)) > Math.max(LONG * sizeBetween(skin, to, other), 1.05 * skin.length(spoke))
    ) {
      return false;
    }
  }
  return staysUnfolded(skin, fan, place, to);
}

function collapseShortEdges(skin: Skin): number {
  let count = 0;
  // A vertex takes part once in a pass, which coarsens evenly.
  const touched = new Uint8Array(skin.vertexCount);
  for (const { edge } of dueEdges(skin, (length) => length < SHORT)) {
    if (skin.triangles[edge] < 0 || touched[skin.triangles[edge]] || touched[skin.end(edge)]) continue;
    const half = [edge, skin.twins[edge]].find((half) => canCollapse(skin, half));
    if (half === undefined) continue;
    touched[skin.end(half)] = 1;
    skin.collapse(half);
    count++;
  }
  return count;
}

export const canFlip = (skin: Skin, edge: number): boolean =>
  skin.curves[edge] === NO_CURVE &&
  skin.fan(skin.apex(edge)).every((spoke) => skin.end(spoke) !== skin.apex(skin.twins[edge]));

/** Flips the edges for which that raises the smallest angle. */
function flipEdges(skin: Skin): number {
  let count = 0;
  for (let edge = 0; edge < skin.edgeCount; edge++) {
    if (!skin.isDue(edge)) continue;
    const [a, b, c] = skin.cornersFrom(edge);
    const d = skin.point(skin.apex(skin.twins[edge]));
    const before = Math.min(smallestSine(a, b, c), smallestSine(b, a, d));
    if (Math.min(smallestSine(a, d, c), smallestSine(b, c, d)) <= 1.001 * before) continue;
    const [left, right] = [areaVector(a, d, c), areaVector(b, c, d)];
    const bend = dot(unit(areaVector(a, b, c)), unit(areaVector(b, a, d)));
    if (dot(unit(left), unit(right)) < Math.min(UPRIGHT, bend) || !canFlip(skin, edge)) continue;
    skin.flip(edge);
    count++;
  }
  return count;
}

/** Moves each vertex along the shape, towards the centre of its neighbours. */
function relax(skin: Skin, shape: Shape): void {
  for (const vertex of skin.vertices()) {
    if (!skin.active[vertex] || skin.corners[vertex]) continue;
    const [fan, held, point] = [skin.fan(vertex), curvesAt(skin, vertex), skin.point(vertex)];
    let [pull, normal, total] = [ORIGIN, ORIGIN, 0];
    for (const edge of held.length > 0 ? held : fan) {
      const vector = skin.areaVector(edge);
      const [, b, c] = skin.cornersFrom(edge);
      const size = sizeBetween(skin, skin.end(edge), held.length > 0 ? vertex : skin.apex(edge));
      const weight = held.length > 0 ? 1 / size : norm(vector) / size ** 2;
      pull = addScaled(pull, weight, subtract(held.length > 0 ? b : midpoint(b, c), point));
      normal = addScaled(normal, 1, vector);
      total += weight;
    }
    if (!(total > 0)) continue;
    const step = scale(1 / total, held.length > 0 ? pull : addScaled(pull, -dot(pull, unit(normal)), unit(normal)));
    const place = settled(skin, shape, held[0] ?? fan[0], addScaled(point, 1, step), normal);
    if (staysUnfolded(skin, fan, place)) skin.points.set(place, 3 * vertex);
  }
}

/** Brings the edges round the active vertices to their sizes, and then evens the triangles out in some rounds. */
export function remesh(skin: Skin, shape: Shape, rounds: number): void {
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const changes = splitLongEdges(skin, shape) + collapseShortEdges(skin);
    flipEdges(skin);
    if (changes <= 0.03 * skin.vertices().length) break;
  }
  for (let round = 0; round < rounds; round++) {
    relax(skin, shape);
    splitLongEdges(skin, shape);
    collapseShortEdges(skin);
    flipEdges(skin);
  }
  relax(skin, shape);
  for (let pass = 0; pass < MAX_PASSES; pass++) if (flipEdges(skin) === 0) break;
}
