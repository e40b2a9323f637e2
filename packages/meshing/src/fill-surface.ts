import { createMesh, MeshError, type Mesh, type NoticeOptions, type Surface } from '@oseen/geometry';
import { formatPoint } from '@oseen/geometry/internal';
import { triangleOf } from './half-edges.js';
import { Remesher, type Hull } from './remesh/remesher.js';
import { COARSEST, type SizeOptions } from './remesh/sizing.js';
import type { VesselEnd } from './surface/names.js';
import { enclosedVolume } from './surface/orient.js';
import { closeVessel, type Vessel } from './surface/vessel.js';
import { conformingTetrahedra } from './volume/conform.js';
import { cellsBelow, improve } from './volume/improve.js';
import { sinDegrees } from './volume/quality.js';
import { refine } from './volume/refine.js';
import type { Tetrahedra } from './volume/tetrahedra.js';

/** The options of `fillSurface`. */
export interface FillOptions extends SizeOptions, NoticeOptions {
  /** The length of a straight tube to add at each end, in its diameters: from 0 (the default) to 50. */
  readonly extensions?: number;
}

/** In degrees. Round a cell with a dihedral angle this near to 0 or 180, the surface is remeshed and filled again. */
const SLIVER = 8;
const MAX_ATTEMPTS = 4;
const VOLUME_TOLERANCE = 0.02;

/** The least and greatest values of some options. */
export const FILL_RANGES = { perRadius: [COARSEST, 100], wallGrading: [1, 5], extensions: [0, 50] } as const;

function checkOptions({ size, ...options }: FillOptions): void {
  if (size !== undefined && !(size > 0 && size < Infinity))
    throw new MeshError(`The mesh size must be a positive number, unlike ${size}.`);
  for (const key of ['perRadius', 'wallGrading', 'extensions'] as const) {
    const [least, most] = FILL_RANGES[key];
    const value = options[key] ?? least;
    if (!(value >= least && value <= most))
      throw new MeshError(`${key} lies between ${least} and ${most}, unlike ${value}.`);
  }
}

function toMesh(mesh: Tetrahedra, { triangles, regions }: Hull, { ends }: Vessel): Mesh {
  return createMesh({
    dimension: 3,
    points: mesh.points.subarray(0, 3 * mesh.vertexCount),
    cells: mesh.cells.subarray(0, 4 * mesh.cellCount).filter((_, i) => mesh.has(i >> 2)),
    boundaries: ['wall', ...ends.map(({ name }) => name)].map((name, region) => ({
      id: region + 1,
      name,
      facets: triangles.filter((_, edge) => regions[triangleOf(edge)] === region),
    })),
  });
}

/** The inlet and the outlets that `fillSurface` would give a surface, without the work. It refuses the same defects. */
export const endsOf = (surface: Surface, { onNotice }: NoticeOptions = {}): VesselEnd[] =>
  closeVessel(surface, 0, onNotice).ends;

/**
 * Caps a vessel's surface, remeshes it and fills it with tetrahedra. The boundaries are wall (1), inlet (2), and
 * outlet1, outlet2, ... (3, 4, ...), and `onNotice` hears which cap became which. Throws a `MeshError` with the place
 * of a defect, or if there would be too many cells.
 */
export function fillSurface(surface: Surface, options: FillOptions = {}): Mesh {
  checkOptions(options);
  const { extensions = 0, onNotice } = options;
  const vessel = closeVessel(surface, extensions, onNotice);
  const remesher = new Remesher(vessel, options);
  for (let attempt = 1; ; attempt++) {
    const { mesh, hull } = conformingTetrahedra(remesher);
    refine(mesh, hull, options.wallGrading ?? 1);
    improve(mesh);
    const slivers = cellsBelow(mesh, sinDegrees(SLIVER));
    const culprits = slivers.flatMap((cell) => mesh.verticesOf(cell)).filter((vertex) => vertex < mesh.boundaryCount);
    if (culprits.length > 0 && attempt < MAX_ATTEMPTS) {
      remesher.rework(
        culprits.map((vertex) => hull.vertices[vertex]),
        0.7,
      );
      continue;
    }
    if (slivers.length > 0) {
      const place = formatPoint(mesh.point(mesh.cells[4 * slivers[0]]));
      onNotice?.(`${slivers.length} cells are slivers, the first at ${place}. Round off any knife edge there.`);
    }
    const change = enclosedVolume(hull) / enclosedVolume(vessel) - 1;
    if (Math.abs(change) > VOLUME_TOLERANCE) {
      onNotice?.(`The mesh's volume differs from the surface's by ${(100 * change).toFixed(1)}%. Use a smaller size.`);
    }
    return toMesh(mesh, hull, vessel);
  }
}
