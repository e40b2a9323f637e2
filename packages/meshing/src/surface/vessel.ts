import { MeshError, type NoticeListener, type Surface } from '@oseen/geometry';
import { formatPoint, indicesWhere } from '@oseen/geometry/internal';
import { nextEdge, triangleOf } from '../half-edges.js';
import { addScaled, at, cosDegrees, dot, norm } from '../space.js';
import { refuseDefects } from './defect.js';
import { defectsOf } from './examine.js';
import { flatCaps, namesCap } from './flat-caps.js';
import { selfIntersections } from './intersections.js';
import { collarsOf, levelRims, nearestTo } from './level-rims.js';
import { lidOf } from './lid.js';
import { nameEnds, type VesselEnd } from './names.js';
import { openingOf, radiusOf } from './opening.js';
import { connect, enclosedVolume, orient, type Connected } from './orient.js';
import { areaVectorOf, NO_TWIN, triangleCount, type Shell } from './shell.js';
import { compact } from './weld.js';

export const WALL = 0;

/** A closed surface that faces out and does not meet itself. The wall's triangles come first. */
export interface Vessel extends Shell {
  /** For each triangle, `WALL` or 1 + the number of its end. */
  readonly regions: Int32Array;
  /** The inlet, and then the outlets. */
  readonly ends: VesselEnd[];
}

const MAX_HOLE_EDGES = 8;
const MAX_TOOTH_ROWS = 10;

/** Fills the gaps of a few missing triangles, round which the wall runs on in the same plane. */
function mendHoles(wall: Connected, onNotice?: NoticeListener): Connected {
  const collars = collarsOf(wall);
  const holes = wall.rims.filter((rim, i) => {
    if (rim.length > MAX_HOLE_EDGES) return false;
    const { normal, area, perimeter } = openingOf(wall.points, rim);
    const facing = collars[i].map((triangle) => areaVectorOf(wall, triangle));
    const isSlit = area < 1e-4 * perimeter ** 2;
    return isSlit || facing.reduce((sum, vector) => sum + dot(vector, normal) - cosDegrees(55) * norm(vector), 0) > 0;
  });
  if (holes.length === 0) return wall;
  const first = formatPoint(at(wall.points, holes[0][0]));
  onNotice?.(
    holes.length === 1
      ? `Closed a small hole in the wall at ${first}.`
      : `Closed ${holes.length} small holes in the wall, the first at ${first}.`,
  );
  return connect(
    compact(wall.points, [...wall.triangles, ...holes.flatMap((rim) => lidOf(wall.points, wall.triangles, rim))]),
  );
}

function without(shell: Connected, triangles: readonly number[]): Connected {
  const removed = new Set(triangles);
  if (removed.size === 0) return shell;
  return connect(
    compact(
      shell.points,
      shell.triangles.filter((_, edge) => !removed.has(triangleOf(edge))),
    ),
  );
}

/** Takes off the triangles with two edges on a rim, which would lie in the plane of its cap. */
function withoutTeeth(wall: Connected): Connected {
  for (let pass = 0; pass < MAX_TOOTH_ROWS; pass++) {
    const { twins } = wall;
    const teeth = indicesWhere(twins, (twin, edge) => twin === NO_TWIN && twins[nextEdge(edge)] === NO_TWIN).map(
      triangleOf,
    );
    if (teeth.length === 0 || 2 * teeth.length >= triangleCount(wall)) break;
    wall = without(wall, teeth);
  }
  return wall;
}

/** Adds a straight tube to a rim, and returns the new rim. */
function extend(points: number[], triangles: number[], rim: number[], diameters: number): number[] {
  const opening = openingOf(points, rim);
  const rings = Math.ceil(diameters);
  const step = (2 * radiusOf(opening) * diameters) / rings;
  for (let ring = 0; ring < rings; ring++) {
    const next = rim.map((vertex) => points.push(...addScaled(at(points, vertex), step, opening.normal)) / 3 - 1);
    for (let i = 0, j = rim.length - 1; i < rim.length; j = i++)
      triangles.push(rim[i], rim[j], next[j], rim[i], next[j], next[i]);
    rim = next;
  }
  return rim;
}

/** Checks a surface, and gives each opening or flat end a new flat cap, after an extension of so many diameters. */
export function closeVessel(surface: Surface, extension: number, onNotice?: NoticeListener): Vessel {
  const shell = orient(surface);
  refuseDefects(defectsOf(shell));
  const extent = Math.sqrt(shell.rims.reduce((sum, rim) => sum + openingOf(shell.points, rim).area, 0));
  if (!(enclosedVolume(shell, shell.rims) > 1e-6 * extent ** 3)) {
    throw new MeshError(
      `The surface at ${formatPoint(at(shell.points, 0))} is flat, and encloses nothing. Give the wall of a vessel.`,
    );
  }
  const caps = flatCaps(shell, surface.patches);
  for (const { name } of surface.patches) {
    if (namesCap(name) && caps.every((cap) => cap.name !== name))
      onNotice?.(`"${name}" is not one flat disc with wall all round it, so its name is not used.`);
  }
  const open = without(
    mendHoles(shell, onNotice),
    caps.flatMap(({ triangles }) => [...triangles]),
  );
  const wall = levelRims(withoutTeeth(open), onNotice);
  const sources = [...caps, ...shell.rims.map((rim) => ({ ...openingOf(shell.points, rim), name: undefined }))];
  const [points, triangles] = [Array.from(wall.points), Array.from(wall.triangles)];
  const ends = nameEnds(
    wall.rims.map((own) => {
      const rim = extend(points, triangles, own, extension);
      return { ...openingOf(points, rim), rim, patch: nearestTo(sources, openingOf(points, own).center).name };
    }),
    onNotice,
  );
  const parts = [triangles, ...ends.map(({ rim }) => lidOf(points, triangles, rim))];
  const vessel = {
    points: Float64Array.from(points),
    triangles: Int32Array.from(parts.flat()),
    regions: Int32Array.from(parts.flatMap((part, region) => new Array<number>(part.length / 3).fill(region))),
    ends,
  };
  const [clash] = selfIntersections(vessel, wall.triangles.length / 3);
  if (!clash) return vessel;
  const { name } = nearestTo(ends, clash);
  throw new MeshError(
    extension > 0
      ? `The extension of ${name} runs into the vessel at ${formatPoint(clash)}. Use shorter extensions.`
      : `The cap of ${name} cuts through the wall at ${formatPoint(clash)}. Cut the vessel elsewhere.`,
  );
}
