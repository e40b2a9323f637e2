import type { Patch, Vector } from '@oseen/geometry';
import { nextEdge, previousEdge, triangleOf } from '../half-edges.js';
import { addScaled, at, cosDegrees, distance, dot, midpoint, norm, subtract, unit } from '../space.js';
import { heightAbove, openingOf, radiusOf, type Opening } from './opening.js';
import type { Oriented } from './orient.js';
import { areaVectorOf, loopsOf, triangleCount } from './shell.js';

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
/** In degrees, how far normals may differ within a cap: first for one that is rough, then for one with a rounded rim. */
const TOLERANCES = [20, 3];
/** In degrees, how far the wall turns behind a cap: nearly all round, and on average. */
const LEAST_TURN = 20;
const MEAN_TURN = 65;

export const namesCap = (name: string): boolean =>
  !namesWall(name) && /(?<![a-z])(cap(?![a-z])|in(let|flow)|out(let|flow))/i.test(name);

const namesWall = (name: string): boolean => /wall/i.test(name);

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

/**
 * In degrees, how far the wall has turned behind an edge of a disc, past any rounding: in the section square to the
 * edge, a quarter of a radius down or a whole one away. Negative if it rises there.
 */
function turnBehind(shell: Oriented, disc: Disc, first: number): number {
  const startOf = (edge: number): Vector => at(shell.points, shell.triangles[edge]);
  const [from, to] = [startOf(first), startOf(nextEdge(first))];
  const section = { center: midpoint(from, to), normal: subtract(to, from) };
  let edge = first;
  let point: Vector;
  do {
    const entry = shell.twins[edge];
    edge = heightAbove(section, startOf(previousEdge(entry))) > 0 ? nextEdge(entry) : previousEdge(entry);
    const [a, b] = [startOf(edge), startOf(nextEdge(edge))];
    point = addScaled(a, heightAbove(section, a) / dot(subtract(a, b), section.normal), subtract(b, a));
  } while (
    edge !== first &&
    shell.twins[edge] >= 0 &&
    heightAbove(disc, point) > -radiusOf(disc) / 4 &&
    distance(point, section.center) < radiusOf(disc)
  );
  const cosine = Math.max(-1, Math.min(1, dot(unit(areaVectorOf(shell, triangleOf(edge))), disc.normal)));
  return ((heightAbove(disc, point) < 0 ? 180 : -180) / Math.PI) * Math.acos(cosine);
}

/** Whether the wall falls away steeply all round a disc. A flat piece of wall fails that. */
function endsTube(shell: Oriented, disc: Disc): boolean {
  if (4 * Math.PI * disc.area < MIN_ROUNDNESS * disc.perimeter ** 2) return false;
  let [shallow, meanTurn] = [0, 0];
  for (const edge of disc.border) {
    const [from, to] = [edge, nextEdge(edge)].map((end) => at(shell.points, shell.triangles[end]));
    const [share, turn] = [distance(from, to) / disc.perimeter, turnBehind(shell, disc, edge)];
    meanTurn += share * turn;
    if (turn < LEAST_TURN && (shallow += share) > 0.2) return false;
  }
  return meanTurn > MEAN_TURN;
}

/** Splits the triangles that are not excluded into regions that face one way, largest triangles first. */
function planarRegions(shell: Oriented, excluded: readonly number[], tolerance: number): number[][] {
  const taken = new Uint8Array(triangleCount(shell));
  for (const triangle of excluded) taken[triangle] = 1;
  const least = cosDegrees(tolerance);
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
        if (next < 0 || taken[next] || dot(vectors[next], normal) < least * areas[next] - 1e-5 * areas[seed]) continue;
        taken[next] = 1;
        region.push(next);
      }
    }
    regions.push(region);
  }
  return regions;
}

/** The patches that are flat discs, and the flat ends among the other triangles, largest first. No two caps touch. */
export function flatCaps(shell: Oriented, patches: readonly Patch[]): Cap[] {
  // Triangles that disagree about the outside have no ends to be told.
  if (shell.defects.some(({ kind }) => kind === 'one-sided' || kind === 'non-manifold edge')) return [];
  const caps: Cap[] = [];
  const claimed = new Set(shell.rims.flat());
  const accept = ({ border, ...cap }: Disc): void => {
    if (border.some((edge) => claimed.has(shell.triangles[edge]))) return;
    for (const edge of border) claimed.add(shell.triangles[edge]);
    caps.push(cap);
  };
  patches.forEach(({ name, triangles }) => {
    const members = Array.from(triangles, (triangle) => shell.renumbered[triangle]).filter((triangle) => triangle >= 0);
    const disc = namesWall(name) ? undefined : flatDisc(shell, members);
    if (disc && (namesCap(name) || endsTube(shell, disc))) accept({ ...disc, name });
  });
  for (const tolerance of TOLERANCES) {
    planarRegions(
      shell,
      caps.flatMap(({ triangles }) => [...triangles]),
      tolerance,
    )
      .flatMap((region) => flatDisc(shell, region) ?? [])
      .filter((disc) => endsTube(shell, disc))
      .sort((a, b) => a.perimeter - b.perimeter)
      .forEach(accept);
  }
  return caps.sort((a, b) => b.area - a.area);
}
