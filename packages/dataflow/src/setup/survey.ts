import { boundingBox, isSurface, surfaceMeasures, type Boundary, type Mesh, type Surface } from '@oseen/geometry';
import { examineSurface, type SurfaceReport } from '@oseen/meshing';
import { allBoundaries } from '../stages/boundaries.js';
import { guessUnit, type UnitGuess } from './length-unit.js';
import { guessRoles, type RoleGuess } from './roles.js';
import { withGuessedCaps } from './untagged.js';

/** A boundary as a case will know it. */
export interface SurveyedBoundary extends RoleGuess {
  readonly name: string;
  /** Area, or length in 2D. */
  readonly measure: number;
  /** That of a circle of the same area, or the length in 2D. */
  readonly diameter: number;
  /** Absent for the wall of a surface. */
  readonly center?: readonly number[];
}

/** Guesses at what a mesh or a surface stands for. */
export interface Survey {
  /** No two of them overlap. */
  readonly boundaries: readonly SurveyedBoundary[];
  readonly length: UnitGuess;
  /** For a surface only. */
  readonly surface?: SurfaceReport;
}

const REASONS = { inlet: 'the largest end', outlet: 'a smaller end', wall: 'what is not an end' };

const diameterOf = (area: number): number => Math.sqrt((4 * area) / Math.PI);

/** Each facet takes one condition. So of boundaries that overlap, the smaller ones are kept if they cover everything. */
function disjoint(boundaries: readonly Boundary[]): Boundary[] {
  const [fine, coarse] = [1, -1].map((order) => {
    const covered = new Set<number>();
    const kept = boundaries
      .toSorted((a, b) => order * (a.facets.length - b.facets.length))
      .filter(
        ({ facets }) => !facets.some((facet) => covered.has(facet)) && facets.every((facet) => covered.add(facet)),
      );
    return { kept: boundaries.filter((boundary) => kept.includes(boundary)), covered };
  });
  return (fine.covered.size >= coarse.covered.size ? fine : coarse).kept;
}

function boundariesOfMesh(given: Mesh): SurveyedBoundary[] {
  const mesh = withGuessedCaps(given) ?? given;
  const boundaries = disjoint(allBoundaries(mesh));
  return guessRoles(mesh, boundaries).map(({ role, reason }, k) => {
    const { measure, centroid } = surfaceMeasures(mesh, boundaries[k].facets);
    return {
      name: boundaries[k].name,
      role,
      reason: mesh === given ? reason : REASONS[role],
      measure,
      diameter: mesh.dimension === 2 ? measure : diameterOf(measure),
      center: centroid,
    };
  });
}

function boundariesOfSurface({ area, openings, caps }: SurfaceReport): SurveyedBoundary[] {
  const measure = caps.reduce((rest, cap) => rest - cap.area, area);
  const ends = [...openings, ...caps].sort((a, b) => b.area - a.area);
  return [
    { name: 'wall', role: 'wall', reason: REASONS.wall, measure, diameter: diameterOf(measure) },
    ...ends.map(({ area, center }, k) => {
      const role = k === 0 ? ('inlet' as const) : ('outlet' as const);
      return {
        name: k === 0 ? role : role + k,
        role,
        reason: REASONS[role],
        measure: area,
        diameter: diameterOf(area),
        center,
      };
    }),
  ];
}

/** A surface's triangles as cells in space, which is enough for their box and their angles. */
export const asCells = (geometry: Mesh | Surface): Mesh =>
  isSurface(geometry)
    ? {
        shape: 'triangle',
        dimension: 3,
        points: geometry.points,
        cells: geometry.triangles,
        boundaries: [],
        regions: [],
      }
    : geometry;

/** Guesses the roles of the boundaries and the unit of length, on the assumption that this is an artery. */
export function surveyGeometry(geometry: Mesh | Surface, file = ''): Survey {
  const surface = isSurface(geometry) ? examineSurface(geometry) : undefined;
  const boundaries = surface ? boundariesOfSurface(surface) : boundariesOfMesh(geometry as Mesh);
  const ends = boundaries.filter(({ role }) => role !== 'wall').map(({ diameter }) => diameter);
  const { min, max } = boundingBox(asCells(geometry));
  const sides = max.map((x, axis) => x - min[axis]).filter((side) => side > 0);
  const isFromSimVascular =
    /mesh-complete/.test(file) || boundaries.some(({ name }) => /^(cap|wall|lumen)_/.test(name));
  return { boundaries, length: guessUnit(ends.length > 0 ? ends : [Math.min(...sides)], isFromSimVascular), surface };
}
