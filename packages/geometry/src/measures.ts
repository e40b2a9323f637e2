import { cellCount, type Mesh } from './mesh.js';
import { determinant } from './simplex.js';
import { facetVertices } from './topology.js';
import { addScaled, cross, norm, pointAt, scale, subtract, UP, type Vector } from './vector.js';

export interface SurfaceMeasures {
  /** Area, or length in 2D. */
  readonly measure: number;
  readonly centroid: number[];
  /** The mean of the outward unit normal. Its length is 1 only for a flat surface. */
  readonly normal: number[];
}

/** A cell's area or volume. */
export function cellMeasure(mesh: Mesh, cell: number): number {
  return determinant(mesh, cell) / (mesh.dimension === 2 ? 2 : 6);
}

export function meshMeasure(mesh: Mesh): number {
  let sum = 0;
  for (let cell = 0, count = cellCount(mesh); cell < count; cell++) sum += cellMeasure(mesh, cell);
  return sum;
}

/** The least and greatest coordinates of the vertices. */
export function boundingBox({ dimension, points }: Mesh): { min: number[]; max: number[] } {
  const min = new Array<number>(dimension).fill(Infinity);
  const max = new Array<number>(dimension).fill(-Infinity);
  for (let i = 0; i < points.length; i++) {
    min[i % dimension] = Math.min(min[i % dimension], points[i]);
    max[i % dimension] = Math.max(max[i % dimension], points[i]);
  }
  return { min, max };
}

/** The size, centroid and mean normal of a set of facets. The last two are NaN for an empty set. */
export function surfaceMeasures(mesh: Mesh, facets: Iterable<number>): SurfaceMeasures {
  const { dimension, points } = mesh;
  let measure = 0;
  let moment: Vector = [0, 0, 0];
  let normal: Vector = [0, 0, 0];
  for (const facet of facets) {
    const corners = facetVertices(mesh, facet).map((vertex) => pointAt(points, dimension, vertex));
    const [a, b, c] = corners;
    const area = cross(subtract(b, a), dimension === 2 ? UP : scale(0.5, subtract(c, a)));
    measure += norm(area);
    normal = addScaled(normal, 1, area);
    for (const corner of corners) moment = addScaled(moment, norm(area) / dimension, corner);
  }
  const mean = (sum: Vector): number[] => sum.slice(0, dimension).map((x) => x / measure);
  return { measure, centroid: mean(moment), normal: mean(normal) };
}
