import type { Mesh } from './mesh/mesh.js';
import type { Vector } from './vector.js';

/** Points and cells that may not be a valid mesh yet. */
export type Simplices = Pick<Mesh, 'dimension' | 'points' | 'cells'>;

/** The Jacobian determinant of a straight cell: twice its signed area, or six times its signed volume. */
export function determinant({ dimension, points, cells }: Simplices, cell: number): number {
  const start = (dimension + 1) * cell;
  const o = dimension * cells[start];
  const a = dimension * cells[start + 1];
  const b = dimension * cells[start + 2];
  const ax = points[a] - points[o];
  const ay = points[a + 1] - points[o + 1];
  const bx = points[b] - points[o];
  const by = points[b + 1] - points[o + 1];
  if (dimension === 2) return ax * by - ay * bx;
  const c = 3 * cells[start + 3];
  const az = points[a + 2] - points[o + 2];
  const bz = points[b + 2] - points[o + 2];
  return (
    (ay * bz - az * by) * (points[c] - points[o]) +
    (az * bx - ax * bz) * (points[c + 1] - points[o + 1]) +
    (ax * by - ay * bx) * (points[c + 2] - points[o + 2])
  );
}

/** Writes the barycentric coordinates 1..d of a point with respect to a straight cell into `out`. */
export function barycentric(mesh: Simplices, cell: number, point: Vector, out: number[]): void {
  const { dimension, points, cells } = mesh;
  const start = (dimension + 1) * cell;
  const o = dimension * cells[start];
  const a = dimension * cells[start + 1];
  const b = dimension * cells[start + 2];
  const px = point[0] - points[o];
  const py = point[1] - points[o + 1];
  const ax = points[a] - points[o];
  const ay = points[a + 1] - points[o + 1];
  const bx = points[b] - points[o];
  const by = points[b + 1] - points[o + 1];
  if (dimension === 2) {
    out[0] = (px * by - py * bx) / (ax * by - ay * bx);
    out[1] = (ax * py - ay * px) / (ax * by - ay * bx);
    return;
  }
  const c = 3 * cells[start + 3];
  const pz = point[2] - points[o + 2];
  const az = points[a + 2] - points[o + 2];
  const bz = points[b + 2] - points[o + 2];
  const cx = points[c] - points[o];
  const cy = points[c + 1] - points[o + 1];
  const cz = points[c + 2] - points[o + 2];
  // Cramer's rule, with n = b x c and m = a x p.
  const nx = by * cz - bz * cy;
  const ny = bz * cx - bx * cz;
  const nz = bx * cy - by * cx;
  const mx = ay * pz - az * py;
  const my = az * px - ax * pz;
  const mz = ax * py - ay * px;
  const inverse = 1 / (ax * nx + ay * ny + az * nz);
  out[0] = (px * nx + py * ny + pz * nz) * inverse;
  out[1] = (cx * mx + cy * my + cz * mz) * inverse;
  out[2] = -(bx * mx + by * my + bz * mz) * inverse;
}
