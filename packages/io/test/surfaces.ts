import { isSurface, meshMeasure } from '@oseen/geometry';
import { readGeometry } from '@oseen/io';

/** Reads a mesh or a surface, and throws a plain error if it is not sound. */
export function readSound(bytes, name) {
  const result = readGeometry(bytes, name);
  const corners = result.triangles ?? result.cells;
  const vertices = result.points.length / (result.dimension ?? 3);
  const isSound =
    corners.length > 0 &&
    result.points.every(Number.isFinite) &&
    corners.every((vertex) => vertex >= 0 && vertex < vertices) &&
    (isSurface(result) || meshMeasure(result) > 0);
  if (!isSound) throw new Error('The result is not sound.');
}

/** The area of some triangles of a surface, and the signed volume under them. */
export function measureSurface({ points, triangles }, chosen = Array(triangles.length / 3).keys()) {
  let [area, volume] = [0, 0];
  for (const triangle of chosen) {
    const [a, b, c] = [0, 1, 2].map((k) => [0, 1, 2].map((axis) => points[3 * triangles[3 * triangle + k] + axis]));
    const [u, v] = [b, c].map((corner) => corner.map((x, axis) => x - a[axis]));
    const normal = [0, 1, 2].map((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
    area += Math.hypot(...normal) / 2;
    volume += normal.reduce((sum, x, axis) => sum + x * a[axis], 0) / 6;
  }
  return { area, volume };
}
