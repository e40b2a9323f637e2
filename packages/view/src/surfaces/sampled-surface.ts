import { cellPosition, type Mesh } from '@oseen/geometry';
import { TupleIndex } from '@oseen/geometry/internal';
import type { SceneSurface } from '../report.js';

/** A surface that knows where in its mesh each point lies, so that any finite element field can be evaluated on it. */
export interface SampledSurface extends SceneSurface {
  readonly points: Float64Array;
  readonly triangles: Int32Array;
  /** For each point, a cell that holds it. */
  readonly cells: Int32Array;
  /** For each point, its reference coordinates in that cell, as many as the mesh has dimensions. */
  readonly reference: Float64Array;
}

/** How finely a mesh is sampled for a picture. */
export interface SamplingOptions {
  /** Splits each triangle in four, which shows quadratic fields at all their nodes, and the bend of curved cells. */
  readonly subdivide?: boolean;
}

export interface Corner {
  /** Corners with the same key, a number from 0, become one point. */
  readonly key: number;
  readonly reference: readonly number[];
}

/** A triangle inside one cell. */
export interface Patch {
  readonly cell: number;
  readonly corners: readonly Corner[];
}

/** Joins patches into a surface whose points have the mesh's coordinates along `axes`. */
export function joinPatches(
  mesh: Mesh,
  patches: Iterable<Patch>,
  axes: readonly number[],
  { subdivide }: SamplingOptions,
): SampledSurface {
  const index = new TupleIndex(2);
  const [points, triangles, cells, reference]: number[][] = [[], [], [], []];
  for (const { cell, corners } of patches) {
    let position: ReturnType<typeof cellPosition> | undefined;
    const between = (from: Corner, to: Corner): number => {
      const point = index.add([from.key, to.key]);
      if (point < cells.length) return point;
      const middle = from.reference.map((x, k) => (x + to.reference[k]) / 2);
      position ??= cellPosition(mesh, cell);
      const coordinates = position(middle);
      for (const axis of axes) points.push(coordinates[axis]);
      cells.push(cell);
      reference.push(...middle);
      return point;
    };
    const [a, b, c] = corners.map((corner) => between(corner, corner));
    if (subdivide) {
      const [ab, bc, ca] = corners.map((corner, k) => between(corner, corners[(k + 1) % 3]));
      triangles.push(a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca);
    } else triangles.push(a, b, c);
  }
  return {
    dimension: axes.length === 2 ? 2 : 3,
    points: Float64Array.from(points),
    triangles: Int32Array.from(triangles),
    cells: Int32Array.from(cells),
    reference: Float64Array.from(reference),
  };
}
