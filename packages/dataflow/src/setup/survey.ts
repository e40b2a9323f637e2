import {
  boundingBox,
  isSurface,
  MeshError,
  surfaceMeasures,
  type Boundary,
  type Mesh,
  type Surface,
} from '@oseen/geometry';
import { endsOf, examineSurface, type Opening } from '@oseen/meshing';
import { allBoundaries } from '../stages/boundaries/all-boundaries.js';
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
  readonly surface?: { readonly volume?: number; readonly defects: readonly string[] };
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

/** The ends as the mesher will name them. Of a surface that it refuses, they are listed without names. */
function examine(surface: Surface): Pick<Survey, 'boundaries' | 'surface'> {
  const { area, volume, openings, caps, defects } = examineSurface(surface);
  const messages = defects.map(({ message }) => message);
  let ends: (Opening & { name?: string; patch?: string })[] = [...openings, ...caps];
  try {
    if (messages.length === 0) ends = endsOf(surface);
  } catch (error) {
    if (!(error instanceof MeshError)) throw error;
    messages.push(error.message);
  }
  const measure = caps.reduce((rest, cap) => rest - cap.area, area);
  const boundaries = ends.map(({ name = 'end', patch, area, center }): SurveyedBoundary => {
    const role = name === 'inlet' ? name : 'outlet';
    const reason = patch === undefined ? REASONS[role] : `"${patch}" in the file`;
    return { name, role, reason, measure: area, diameter: diameterOf(area), center };
  });
  return {
    boundaries: [
      { name: 'wall', role: 'wall', reason: REASONS.wall, measure, diameter: diameterOf(measure) },
      ...boundaries,
    ],
    surface: { volume: messages.length === 0 ? volume : undefined, defects: messages },
  };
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
  const { boundaries, surface } = isSurface(geometry) ? examine(geometry) : { boundaries: boundariesOfMesh(geometry) };
  const ends = boundaries.filter(({ role }) => role !== 'wall').map(({ diameter }) => diameter);
  const { min, max } = boundingBox(asCells(geometry));
  const sides = max.map((x, axis) => x - min[axis]).filter((side) => side > 0);
  const isFromSimVascular =
    /mesh-complete/.test(file) || boundaries.some(({ name }) => /^(cap|wall|lumen)_/.test(name));
  return { boundaries, length: guessUnit(ends.length > 0 ? ends : [Math.min(...sides)], isFromSimVascular), surface };
}
