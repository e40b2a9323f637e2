import type { Patch, Vector } from '@oseen/geometry';
import { nextEdge, triangleOf } from '../half-edges.js';
import { at, cosDegrees, distance, dot, meanOf, norm, unit } from '../space.js';
import { heightAbove, openingOf, radiusOf, type Opening } from './opening.js';
import type { Oriented } from './orient.js';
import { areaVectorOf, cornersOf, loopsOf, triangleCount } from './shell.js';

/** A flat end of a vessel. */
export interface Cap extends Opening {
  readonly triangles: Int32Array;
  /** The name of the patch that it was, if any. */
  readonly name?: string;
}

/** How far a cap may stray from a plane, over its radius. */
const MAX_WARP = 0.15;
/** The least 4 pi area / perimeter^2 of a cap that nothing names: that of a rectangle of 1 by 6. */
const MIN_ROUNDNESS = 0.38;
const SAME_PLANE = cosDegrees(20);

interface Disc extends Cap {
  /** The edges round it. */
  readonly border: number[];
}

/** Some triangles as a disc, if they have one closed border and lie nearly in its plane. */
function flatDisc(shell: Oriented, members: readonly number[]): Disc | undefined {
  const { points, triangles, twins } = shell;
  const inside = new Set(members);
  const edges = [...inside].flatMap((triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]);
  const border = edges.filter((edge) => !inside.has(triangleOf(twins[edge])));
  const loops = loopsOf(triangles, border);
  if (loops?.length !== 1 || border.some((edge) => twins[edge] < 0)) return undefined;
  const opening = openingOf(points, loops[0].map((edge) => triangles[edge]).reverse());
  const isFlat = edges.every(
    (edge) => Math.abs(heightAbove(opening, at(points, triangles[edge]))) < MAX_WARP * radiusOf(opening),
  );
  return isFlat ? { ...opening, border, triangles: Int32Array.from(inside) } : undefined;
}

/** Whether the wall turns away sharply all round a disc, and runs on behind it. A flat piece of wall fails that. */
function endsTube(shell: Oriented, disc: Disc): boolean {
  const { points, triangles, twins } = shell;
  if (4 * Math.PI * disc.area < MIN_ROUNDNESS * disc.perimeter ** 2) return false;
  const reach = radiusOf(disc) / 2;
  const seen = new Set(disc.triangles);
  const band: [triangle: number, from: Vector][] = [];
  let sharp = 0;
  for (const edge of disc.border) {
    const [from, to] = [edge, nextEdge(edge)].map((end) => at(points, triangles[end]));
    const neighbour = triangleOf(twins[edge]);
    const falls = heightAbove(disc, meanOf(cornersOf(shell, neighbour))) < disc.warp;
    if (falls && dot(unit(areaVectorOf(shell, neighbour)), disc.normal) < SAME_PLANE) sharp += distance(from, to);
    band.push([neighbour, from]);
  }
  if (sharp < 0.8 * disc.perimeter) return false;
  let [area, facing] = [0, 0];
  for (const [triangle, from] of band) {
    if (triangle < 0 || seen.has(triangle)) continue;
    seen.add(triangle);
    const vector = areaVectorOf(shell, triangle);
    area += norm(vector);
    facing += dot(vector, disc.normal);
    if (distance(meanOf(cornersOf(shell, triangle)), from) > reach) continue;
    for (let k = 0; k < 3; k++) band.push([triangleOf(twins[3 * triangle + k]), from]);
  }
  return facing < cosDegrees(62) * area;
}

/** Splits the triangles that are not yet `taken` into regions that face one way, largest triangles first. */
function planarRegions(shell: Oriented, taken: Uint8Array): number[][] {
  const vectors = Array.from(taken, (_, triangle) => areaVectorOf(shell, triangle));
  const areas = Float64Array.from(vectors, norm);
  const regions: number[][] = [];
  for (const seed of Array.from(areas.keys()).sort((a, b) => areas[b] - areas[a])) {
    if (taken[seed]) continue;
    const normal = unit(vectors[seed]);
    const region = [seed];
    taken[seed] = 1;
    for (const triangle of region) {
      for (let k = 0; k < 3; k++) {
        const next = triangleOf(shell.twins[3 * triangle + k]);
        // The normal of a triangle with next to no area is noise.
        if (next < 0 || taken[next] || dot(vectors[next], normal) < SAME_PLANE * areas[next] - 1e-5 * areas[seed])
          continue;
        taken[next] = 1;
        region.push(next);
      }
    }
    regions.push(region);
  }
  return regions;
}

/**
 * The patches that are flat discs, and the flat ends among the other triangles, largest first. Where patches name some
 * caps, the other patches are taken to be wall. No two caps touch.
 */
export function flatCaps(shell: Oriented, patches: readonly Patch[]): Cap[] {
  const members = patches.map(({ triangles }) =>
    Array.from(triangles, (t) => shell.renumbered[t]).filter((t) => t >= 0),
  );
  const named = patches.flatMap(({ name }, i) => {
    const disc = /wall/i.test(name) ? undefined : flatDisc(shell, members[i]);
    return disc && (/cap|in(let|flow)|out(let|flow)/i.test(name) || endsTube(shell, disc)) ? [{ ...disc, name }] : [];
  });
  const taken = new Uint8Array(triangleCount(shell));
  if (named.length > 0) for (const triangle of members.flat()) taken[triangle] = 1;
  const found = planarRegions(shell, taken)
    .flatMap((region) => flatDisc(shell, region) ?? [])
    .filter((disc) => endsTube(shell, disc))
    .sort((a, b) => a.perimeter - b.perimeter);
  const claimed = new Set(shell.rims.flat());
  const caps: Cap[] = [];
  for (const { border, ...cap } of [...named, ...found]) {
    if (border.some((edge) => claimed.has(shell.triangles[edge]))) continue;
    for (const edge of border) claimed.add(shell.triangles[edge]);
    caps.push(cap);
  }
  return caps.sort((a, b) => b.area - a.area);
}
