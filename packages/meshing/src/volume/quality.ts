import type { Tetrahedra } from './tetrahedra.js';

/** A cell with no inner vertex counts as this much of its shape, so that nearly any other is better. */
const NO_INNER_VERTEX = 1e-3;

export const sinDegrees = (degrees: number): number => Math.sin((degrees * Math.PI) / 180);

const square = (x: number, y: number, z: number): number => x * x + y * y + z * z;

/** The least sine of a tetrahedron's dihedral angles: 3 V l / (2 A1 A2) over its edges. 0 if it is flat or inverted. */
export function quality({ points: p, boundaryCount }: Tetrahedra, a: number, b: number, c: number, d: number): number {
  // prettier-ignore
  const ux = p[3 * b] - p[3 * a], uy = p[3 * b + 1] - p[3 * a + 1], uz = p[3 * b + 2] - p[3 * a + 2],
    vx = p[3 * c] - p[3 * a], vy = p[3 * c + 1] - p[3 * a + 1], vz = p[3 * c + 2] - p[3 * a + 2],
    wx = p[3 * d] - p[3 * a], wy = p[3 * d + 1] - p[3 * a + 1], wz = p[3 * d + 2] - p[3 * a + 2];
  // The normals of the faces opposite b, c and d, each twice its area long. That opposite a is their sum.
  // prettier-ignore
  const bx = vy * wz - vz * wy, by = vz * wx - vx * wz, bz = vx * wy - vy * wx,
    cx = wy * uz - wz * uy, cy = wz * ux - wx * uz, cz = wx * uy - wy * ux,
    dx = uy * vz - uz * vy, dy = uz * vx - ux * vz, dz = ux * vy - uy * vx;
  const faceA = square(bx + cx + dx, by + cy + dy, bz + cz + dz);
  const faceB = square(bx, by, bz);
  const faceC = square(cx, cy, cz);
  const faceD = square(dx, dy, dz);
  const least = Math.min(
    square(ux, uy, uz) / (faceC * faceD),
    square(vx, vy, vz) / (faceB * faceD),
    square(wx, wy, wz) / (faceB * faceC),
    square(vx - ux, vy - uy, vz - uz) / (faceA * faceD),
    square(wx - ux, wy - uy, wz - uz) / (faceA * faceC),
    square(wx - vx, wy - vy, wz - vz) / (faceA * faceB),
  );
  const sine = (ux * bx + uy * by + uz * bz) * Math.sqrt(least);
  // Below this, rounding may have decided the sign.
  if (!(sine > 1e-9)) return 0;
  return Math.max(a, b, c, d) < boundaryCount ? NO_INNER_VERTEX * sine : sine;
}

export function cellQuality(mesh: Tetrahedra, cell: number): number {
  const { cells } = mesh;
  return quality(mesh, cells[4 * cell], cells[4 * cell + 1], cells[4 * cell + 2], cells[4 * cell + 3]);
}

export const worstCell = (mesh: Tetrahedra, cells: readonly number[]): number =>
  cells.reduce((least, cell) => Math.min(least, cellQuality(mesh, cell)), 1);

/** The least quality of the cells that a list gives by four vertices each, or any that is at most `enough`. */
export function worstOf(mesh: Tetrahedra, vertices: readonly number[], enough = 0): number {
  let least = 1;
  for (let i = 0; i < vertices.length && least > enough; i += 4) {
    least = Math.min(least, quality(mesh, vertices[i], vertices[i + 1], vertices[i + 2], vertices[i + 3]));
  }
  return least;
}
