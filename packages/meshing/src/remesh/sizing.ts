import { MeshError } from '@oseen/geometry';
import { triangleOf } from '../half-edges.js';
import { norm } from '../space.js';
import { WALL } from '../surface/vessel.js';
import type { Skin } from './skin.js';

const MAX_TETRAHEDRA = 3_000_000;

/** With fewer edges to a radius, a vessel is no longer round. */
export const COARSEST = 1.5;
/** By default the resolution is the finest between these that keeps to about `DEFAULT_CELLS`. */
const DEFAULT_RANGE = [1.7, 4];
const DEFAULT_CELLS = 80_000;
/** How fast the size may grow, along the surface and into the volume. */
export const SIZE_SLOPE = 0.4;

/** How fine the mesh of a vessel is to be. */
export interface SizeOptions {
  /** The edge length to aim for. Vessels that are too thin for it get shorter edges. */
  readonly size?: number;
  /** Edges to the local radius, at least 1.5. Without this or `size`, between 1.7 and 4, for about 80,000 cells. */
  readonly perRadius?: number;
  /** The size inside over that at the surface, from 1 (the default) to 5. */
  readonly wallGrading?: number;
  /** A limit below the usual three million. Sizes that would pass it are refused before the work. */
  readonly maxCells?: number;
}

/** The mean volume of a cell, over its size cubed. */
const CELL_VOLUME = 0.125;

type SizeRule = (radius: number) => number;

/** About how many tetrahedra a rule gives, with each piece of wall standing for a wedge that reaches to the axis. */
function estimateCells(skin: Skin, radii: Float64Array, rule: SizeRule, wallGrading: number): number {
  let cells = 0;
  for (const edge of skin.faces()) {
    const area = norm(skin.areaVector(edge));
    const radius = (radii[skin.triangles[edge]] + radii[skin.end(edge)] + radii[skin.apex(edge)]) / 3;
    const [core, wall] = [rule(radius), rule(radius) / wallGrading];
    const wedge = skin.regions[triangleOf(edge)] === WALL ? (area * radius) / 2 : 0;
    // The cells of a size that grows at SIZE_SLOPE, summed over the depth, beyond those of the core.
    const layers = (area * (wall ** -2 - core ** -2)) / (2 * SIZE_SLOPE);
    cells += (wedge / core ** 3 + layers) / CELL_VOLUME + area / wall ** 2;
  }
  return cells;
}

function defaultResolution(skin: Skin, radii: Float64Array): number {
  const [least, most] = DEFAULT_RANGE;
  let perRadius = most;
  for (let pass = 0; pass < 3; pass++) {
    perRadius *= Math.cbrt(DEFAULT_CELLS / estimateCells(skin, radii, (radius) => radius / perRadius, 1));
  }
  return Math.max(least, Math.min(most, perRadius));
}

/** Sets the size at each vertex, or refuses it if it would give too many cells. */
export function setSizes(skin: Skin, radii: Float64Array, options: SizeOptions): void {
  const { size = Infinity, wallGrading = 1, maxCells = Infinity } = options;
  const perRadius = options.perRadius ?? (size < Infinity ? COARSEST : defaultResolution(skin, radii));
  const rule: SizeRule = (radius) => Math.min(size, radius / perRadius);
  const [cells, limit] = [estimateCells(skin, radii, rule, wallGrading), Math.min(MAX_TETRAHEDRA, maxCells)];
  if (!(cells <= limit)) {
    const rounded = (x: number): number => Number(x.toPrecision(2));
    const fitting = 1.2 * size * Math.cbrt(cells / limit);
    const suffices =
      fitting < Infinity &&
      estimateCells(skin, radii, (radius) => Math.min(fitting, radius / perRadius), wallGrading) <= limit;
    throw new MeshError(
      `The mesh would have about ${rounded(cells)} cells, and the limit is ${limit}. ` +
        (suffices
          ? `Use a size of ${rounded(fitting)} or more.`
          : 'Use a larger size, fewer edges to the radius or less grading at the wall.'),
    );
  }
  radii.forEach((radius, vertex) => (skin.sizes[vertex] = rule(radius) / wallGrading));
}
