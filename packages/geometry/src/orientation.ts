import { MeshError } from './mesh-error.js';
import { cellCount, type Mesh } from './mesh.js';
import { determinant } from './simplex.js';
import { describeCell } from './topology.js';

/** The determinant below which a cell is flat, given its extent and the rounding of its coordinates. */
function flatnessLimit({ dimension, points, cells }: Mesh, cell: number): number {
  const start = cell * (dimension + 1);
  let extent = 0;
  let magnitude = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const origin = points[cells[start] * dimension + axis];
    magnitude = Math.max(magnitude, Math.abs(origin));
    for (let k = 1; k <= dimension; k++) {
      extent = Math.max(extent, Math.abs(points[cells[start + k] * dimension + axis] - origin));
    }
  }
  return (1e-12 * extent + 4 * Number.EPSILON * magnitude) * (dimension === 2 ? extent : extent * extent);
}

/** Swaps vertices 1 and 2 of each inverted cell, and returns those cells. */
export function orientCells(mesh: Mesh, cellIds?: ArrayLike<number>): number[] {
  const inverted: number[] = [];
  for (let cell = 0, count = cellCount(mesh); cell < count; cell++) {
    const value = determinant(mesh, cell);
    if (!Number.isFinite(value)) {
      throw new MeshError(`A coordinate of ${describeCell(mesh, cell, cellIds)} is not a finite number. Correct it.`);
    }
    if (Math.abs(value) <= flatnessLimit(mesh, cell)) {
      const measure = mesh.dimension === 2 ? 'area' : 'volume';
      throw new MeshError(`Degenerate ${describeCell(mesh, cell, cellIds)}: it has no ${measure}. Remesh this place.`);
    }
    if (value > 0) continue;
    const start = cell * (mesh.dimension + 1);
    [mesh.cells[start + 1], mesh.cells[start + 2]] = [mesh.cells[start + 2], mesh.cells[start + 1]];
    inverted.push(cell);
  }
  return inverted;
}
