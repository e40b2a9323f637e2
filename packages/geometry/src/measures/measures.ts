import { cellMap, facetMap, isCurved } from '../maps/mesh-maps.js';
import { cellCount, type Mesh } from '../mesh/mesh.js';
import { referenceCells } from '../mesh/reference-cell.js';
import { determinant } from '../simplex.js';
import { addScaled, norm, type Vector } from '../vector.js';

/** The size, place and direction of a set of facets. */
export interface SurfaceMeasures {
  /** Area, or length in 2D. */
  readonly measure: number;
  readonly centroid: number[];
  /** The mean of the outward unit normal. Its length is 1 only for a flat surface. */
  readonly normal: number[];
}

/** A cell's area or volume. */
export function cellMeasure(mesh: Mesh, cell: number): number {
  const isAffine = referenceCells[mesh.shape].isSimplex && !isCurved(mesh, cell);
  if (isAffine) return determinant(mesh, cell) / (mesh.dimension === 2 ? 2 : 6);
  const map = cellMap(mesh, cell);
  return map.rule.reduce((sum, { place, weight }) => sum + weight * map.determinant(place), 0);
}

/** The area or volume of all cells. */
export function meshMeasure(mesh: Mesh): number {
  let sum = 0;
  for (let cell = 0, count = cellCount(mesh); cell < count; cell++) sum += cellMeasure(mesh, cell);
  return sum;
}

/** The least and greatest coordinates of the vertices, and of the edge midpoints of curved cells. */
export function boundingBox({ dimension, points, curved }: Mesh): { min: number[]; max: number[] } {
  const min = new Array<number>(dimension).fill(Infinity);
  const max = new Array<number>(dimension).fill(-Infinity);
  for (const coordinates of [points, curved?.midpoints ?? []]) {
    for (let i = 0; i < coordinates.length; i++) {
      min[i % dimension] = Math.min(min[i % dimension], coordinates[i]);
      max[i % dimension] = Math.max(max[i % dimension], coordinates[i]);
    }
  }
  return { min, max };
}

/** The length of the bounding box's diagonal. */
export function diagonalLength(mesh: Mesh): number {
  const { min, max } = boundingBox(mesh);
  return Math.hypot(...max.map((high, axis) => high - min[axis]));
}

/** The size, centroid and mean normal of a set of facets. The last two are NaN for an empty set. */
export function surfaceMeasures(mesh: Mesh, facets: Iterable<number>): SurfaceMeasures {
  const { dimension } = mesh;
  let measure = 0;
  let moment: Vector = [0, 0, 0];
  let normal: Vector = [0, 0, 0];
  for (const facet of facets) {
    const map = facetMap(mesh, facet);
    for (const { place, weight } of map.rule) {
      const area = map.normal(place);
      measure += weight * norm(area);
      normal = addScaled(normal, weight, area);
      moment = addScaled(moment, weight * norm(area), map.position(place));
    }
  }
  const mean = (sum: Vector): number[] => sum.slice(0, dimension).map((x) => x / measure);
  return { measure, centroid: mean(moment), normal: mean(normal) };
}
