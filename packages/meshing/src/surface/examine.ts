import type { Surface } from '@oseen/geometry';
import { indicesWhere } from '@oseen/geometry/internal';
import { norm } from '../space.js';
import { defectAt, type SurfaceDefect } from './defect.js';
import { flatCaps, type Cap } from './flat-caps.js';
import { selfIntersections } from './intersections.js';
import { openingOf, type Opening } from './opening.js';
import { enclosedVolume, orient, type Oriented } from './orient.js';
import { areaVectorOf, triangleCount } from './shell.js';

/** What a surface is, once equal points are welded and repeated triangles dropped. */
export interface SurfaceReport {
  readonly vertices: number;
  readonly triangles: number;
  readonly area: number;
  /** With its openings closed. It means little if there are defects. */
  readonly volume: number;
  /** Largest first, as are the caps. */
  readonly openings: Opening[];
  readonly caps: Cap[];
  /** A surface with any of these cannot be meshed. */
  readonly defects: SurfaceDefect[];
}

export const defectsOf = (shell: Oriented): SurfaceDefect[] => [
  ...shell.defects,
  ...defectAt(
    'self-intersection',
    shell.defects.some(({ kind }) => kind !== 'several pieces') ? [] : selfIntersections(shell),
  ),
];

function capsInSource(shell: Oriented, { patches }: Surface): Cap[] {
  return flatCaps(shell, patches).map((cap) => {
    const members = new Set(cap.triangles);
    return { ...cap, triangles: Int32Array.from(indicesWhere(shell.renumbered, (triangle) => members.has(triangle))) };
  });
}

/** The flat ends of a vessel, largest first, with their triangles numbered as in `surface`. */
export const findCaps = (surface: Surface): Cap[] => capsInSource(orient(surface), surface);

/** Measures a surface, and finds its openings, flat caps and defects. */
export function examineSurface(surface: Surface): SurfaceReport {
  const shell = orient(surface);
  let area = 0;
  for (let triangle = 0; triangle < triangleCount(shell); triangle++) area += norm(areaVectorOf(shell, triangle));
  return {
    vertices: shell.points.length / 3,
    triangles: triangleCount(shell),
    area,
    volume: enclosedVolume(shell, shell.rims),
    openings: shell.rims.map((rim) => openingOf(shell.points, rim)).sort((a, b) => b.area - a.area),
    caps: capsInSource(shell, surface),
    defects: defectsOf(shell),
  };
}
