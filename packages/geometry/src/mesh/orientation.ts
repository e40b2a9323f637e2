import { cellMap } from '../maps/mesh-maps.js';
import { MeshError } from './mesh-error.js';
import { cellCount, type CellShape, type Mesh } from './mesh.js';
import { referenceCells } from './reference-cell.js';
import { determinant } from '../simplex.js';
import { describeCell } from './topology.js';

/** The determinant below which a cell is flat, given its extent and the rounding of its coordinates. */
function flatnessLimit({ dimension, points, cells }: Mesh, cell: number, width: number): number {
  const start = cell * width;
  let extent = 0;
  let magnitude = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const origin = points[cells[start] * dimension + axis];
    magnitude = Math.max(magnitude, Math.abs(origin));
    for (let k = 1; k < width; k++) {
      extent = Math.max(extent, Math.abs(points[cells[start + k] * dimension + axis] - origin));
    }
  }
  return (1e-12 * extent + 4 * Number.EPSILON * magnitude) * (dimension === 2 ? extent : extent * extent);
}

/** The pairs of vertices that change places when the first two reference axes do. */
// prettier-ignore
const MIRRORS: Record<CellShape, number[][]> = {
  triangle: [[1, 2]],
  tetrahedron: [[1, 2]],
  quadrilateral: [[1, 3]],
  hexahedron: [[1, 3], [5, 7]],
};

/** Mirrors each inverted cell, and returns those cells. Throws a `MeshError` for one that no order makes valid. */
export function orientCells(mesh: Mesh, cellIds?: ArrayLike<number>): number[] {
  const { shape, cells } = mesh;
  const { isSimplex, vertices } = referenceCells[shape];
  const name = (cell: number): string => describeCell(mesh, cell, cellIds);
  const inverted: number[] = [];
  for (let cell = 0, count = cellCount(mesh); cell < count; cell++) {
    const map = isSimplex ? undefined : cellMap(mesh, cell);
    const atCorners = map && vertices.map((at) => map.determinant(map.placeAt(at)));
    const least = atCorners ? Math.min(...atCorners) : determinant(mesh, cell);
    const greatest = atCorners ? Math.max(...atCorners) : least;
    if (!Number.isFinite(least + greatest)) {
      throw new MeshError(`A coordinate of ${name(cell)} is not a finite number. Correct it.`);
    }
    const limit = flatnessLimit(mesh, cell, vertices.length);
    if (Math.max(-least, greatest) <= limit) {
      const measure = mesh.dimension === 2 ? 'area' : 'volume';
      throw new MeshError(`Degenerate ${name(cell)}: it has no ${measure}. Remesh this place.`);
    }
    const isInverted = greatest < -limit;
    if (isInverted) {
      const start = cell * vertices.length;
      for (const [a, b] of MIRRORS[shape]) [cells[start + a], cells[start + b]] = [cells[start + b], cells[start + a]];
      inverted.push(cell);
    }
    if (!map || ((isInverted || least > limit) && (isInverted ? cellMap(mesh, cell) : map).isValid())) continue;
    throw new MeshError(
      `The ${shape} that is ${name(cell)} is not convex, or is twisted: part of it is flat or inside out. ` +
        'Check that its vertices are listed in order round it, or remesh this place.',
    );
  }
  return inverted;
}
