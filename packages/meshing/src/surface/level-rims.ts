import { MeshError, type NoticeListener, type Vector } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { triangleOf } from '../half-edges.js';
import { addScaled, areaVector, at, cosDegrees, distance, dot, norm } from '../space.js';
import { heightAbove, openingOf, radiusOf, type Opening } from './opening.js';
import { connect, type Connected } from './orient.js';
import { areaVectorOf } from './shell.js';
import { cutFrom, trim, type Cut } from './trim.js';

const ontoPlane = (plane: Opening, point: Vector): Vector => addScaled(point, -heightAbove(plane, point), plane.normal);

/** For each rim, the triangles that touch it. */
export function collarsOf({ points, triangles, rims }: Connected): number[][] {
  const rimOf = new Int32Array(points.length / 3).fill(-1);
  rims.forEach((rim, i) => rim.forEach((vertex) => (rimOf[vertex] = i)));
  const collars = rims.map(() => new Set<number>());
  triangles.forEach((vertex, edge) => rimOf[vertex] >= 0 && collars[rimOf[vertex]].add(triangleOf(edge)));
  return collars.map((collar) => [...collar]);
}

/** Whether the triangles round a rim stay much as they are when it is pressed into a plane. */
function bearsPressing(wall: Connected, rim: ReadonlySet<number>, collar: number[], plane: Opening): boolean {
  return collar.every((triangle) => {
    const [a, b, c] = Array.from(wall.triangles.subarray(3 * triangle, 3 * triangle + 3), (vertex) =>
      rim.has(vertex) ? ontoPlane(plane, at(wall.points, vertex)) : at(wall.points, vertex),
    );
    const [before, after] = [areaVectorOf(wall, triangle), areaVector(a, b, c)];
    return dot(before, after) >= cosDegrees(30) * norm(before) * Math.max(norm(after), norm(before) / 4);
  });
}

/** The cut just behind a ragged rim, unless the wall runs on along that plane. */
function cutBehind(wall: Connected, rim: number[], collar: number[], plane: Opening): Cut | undefined {
  const corners = rim.map((vertex) => at(wall.points, vertex));
  const depth =
    corners.reduce((most, corner) => Math.max(most, -heightAbove(plane, corner)), 0) + 1e-3 * radiusOf(plane);
  const reach = 1.5 * corners.reduce((most, corner) => Math.max(most, distance(corner, plane.center)), 0);
  return cutFrom(wall, collar, { center: addScaled(plane.center, -depth, plane.normal), normal: plane.normal }, reach);
}

export const nearestTo = <T extends { readonly center: Vector }>(openings: readonly T[], point: Vector): T =>
  openings.reduce((a, b) => (distance(b.center, point) < distance(a.center, point) ? b : a));

/** Brings each rim into its mean plane, which keeps the volume. A ragged one is first cut back to a clean edge. */
export function levelRims(wall: Connected, onNotice?: NoticeListener): Connected {
  const planes = wall.rims.map((rim) => openingOf(wall.points, rim));
  const cuts: Cut[] = [];
  const leftAlone = new Set<Opening>();
  collarsOf(wall).forEach((collar, i) => {
    const [rim, plane] = [wall.rims[i], planes[i]];
    if (plane.warp < 1e-6 * radiusOf(plane) || bearsPressing(wall, new Set(rim), collar, plane)) return;
    const cut = cutBehind(wall, rim, collar, plane);
    if (cut) return void cuts.push(cut);
    leftAlone.add(plane);
    onNotice?.(
      `The opening at ${formatPoint(plane.center)} cannot be made flat, so its cap is curved. Cut the vessel there with a plane.`,
    );
  });
  const trimmed = cuts.length > 0 ? connect(trim(wall, cuts)) : wall;
  if (trimmed.rims.length !== planes.length) {
    throw new MeshError(
      `The opening at ${formatPoint(cuts[0].plane.center)} is too ragged to cap. Cut the vessel there with a plane.`,
    );
  }
  const points = trimmed.points.slice();
  for (const rim of trimmed.rims) {
    const plane = nearestTo(planes, openingOf(points, rim).center);
    if (!leftAlone.has(plane)) for (const vertex of rim) points.set(ontoPlane(plane, at(points, vertex)), 3 * vertex);
  }
  return { ...trimmed, points };
}
