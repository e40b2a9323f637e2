import { cellCount, isSurface, meshMeasure, meshQuality, surfaceMeasures, vertexCount } from '@oseen/geometry';
import {
  boundingBox,
  type CellShape,
  type Mesh,
  type MeshQuality,
  type Surface,
  type Tag,
  type Vector,
} from '@oseen/geometry';
import { vectors } from '@oseen/geometry/internal';
import { allBoundaries } from '../stages/boundaries/all-boundaries.js';
import type { UnitGuess } from './length-unit.js';
import { meshDefects } from './mesh-defects.js';
import { asCells, surveyGeometry, type SurveyedBoundary } from './survey.js';

/** What there is to say about a mesh or a surface. It is plain data, in the unit of the file. */
export interface Inspection {
  readonly kind: 'mesh' | 'surface';
  /** Of the space, so 3 for a surface. */
  readonly dimension: number;
  readonly shape: CellShape;
  readonly vertices: number;
  readonly cells: number;
  /** The volume or the area of the cells. */
  readonly measure: number;
  /** What a surface encloses once its openings are closed, if it has no defects. */
  readonly volume?: number;
  /** As the file tags them. */
  readonly boundaries: readonly (Tag & {
    readonly facets: number;
    readonly measure: number;
    readonly center: readonly number[];
  })[];
  readonly untaggedFacets: number;
  readonly box: { readonly min: readonly number[]; readonly max: readonly number[] };
  /** In degrees, and the share of the cells with an angle under 15. */
  readonly quality: { readonly minAngle: number; readonly maxAngle: number; readonly shareUnder15: number };
  readonly likelyUnit: UnitGuess;
  /** As a case will know them. */
  readonly guessedBoundaries: readonly SurveyedBoundary[];
  readonly defects: readonly string[];
}

function measureTriangles(
  { points, triangles }: Surface,
  chosen: Iterable<number>,
): { measure: number; center: Vector } {
  const { addScaled, cross, norm, pointAt, scale, subtract } = vectors;
  let measure = 0;
  let moment: Vector = [0, 0, 0];
  for (const triangle of chosen) {
    const [a, b, c] = [0, 1, 2].map((k) => pointAt(points, 3, triangles[3 * triangle + k]));
    const area = norm(cross(subtract(b, a), subtract(c, a))) / 2;
    measure += area;
    for (const corner of [a, b, c]) moment = addScaled(moment, area / 3, corner);
  }
  return { measure, center: scale(1 / measure, moment) };
}

type Tagging = Pick<Inspection, 'measure' | 'boundaries' | 'untaggedFacets'>;

function taggingOfSurface(surface: Surface): Tagging {
  const all = new Uint8Array(surface.triangles.length / 3);
  return {
    measure: measureTriangles(surface, all.keys()).measure,
    boundaries: surface.patches.map(({ name, id, triangles }) => ({
      name,
      id,
      facets: triangles.length,
      ...measureTriangles(surface, triangles),
    })),
    untaggedFacets: all.length - new Set(surface.patches.flatMap(({ triangles }) => [...triangles])).size,
  };
}

const taggingOfMesh = (mesh: Mesh): Tagging => ({
  measure: meshMeasure(mesh),
  boundaries: mesh.boundaries.map(({ name, id, facets }) => {
    const { measure, centroid } = surfaceMeasures(mesh, facets);
    return { name, id, facets: facets.length, measure, center: centroid };
  }),
  untaggedFacets: allBoundaries(mesh).at(mesh.boundaries.length)?.facets.length ?? 0,
});

const summarize = ({ minAngle, maxAngle, minAngles }: MeshQuality): Inspection['quality'] => ({
  minAngle,
  maxAngle,
  shareUnder15: minAngles.filter((angle) => angle < 15).length / minAngles.length,
});

/** Measures a mesh or a surface, guesses its unit and the roles of its boundaries, and lists its defects. */
export function inspectGeometry(geometry: Mesh | Surface, file = ''): Inspection {
  const { boundaries, length, surface } = surveyGeometry(geometry, file);
  const cells = asCells(geometry);
  const quality = meshQuality(cells);
  return {
    kind: surface ? 'surface' : 'mesh',
    dimension: cells.dimension,
    shape: cells.shape,
    vertices: vertexCount(cells),
    cells: cellCount(cells),
    ...(isSurface(geometry) ? taggingOfSurface(geometry) : taggingOfMesh(geometry)),
    volume: surface?.volume,
    box: boundingBox(cells),
    quality: summarize(quality),
    likelyUnit: length,
    guessedBoundaries: boundaries,
    defects: surface?.defects ?? [...meshDefects(cells, quality)],
  };
}
