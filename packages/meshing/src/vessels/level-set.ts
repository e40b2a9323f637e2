import { MeshError, type Vector } from '@oseen/geometry';
import { addScaled, areaVector, at, dot, subtract } from '../space.js';
import type { Shell } from '../surface/shell.js';

const MAX_GRID_POINTS = 20_000_000;

/** Kuhn's six tetrahedra of a cube, whose corners have a bit for each axis. */
// prettier-ignore
const TETRAHEDRA = [[0, 1, 3, 7], [0, 1, 5, 7], [0, 2, 3, 7], [0, 2, 6, 7], [0, 4, 5, 7], [0, 4, 6, 7]];

/** The closed surface round the points of a box where a function is negative, by marching tetrahedra. */
export function levelSet(value: (point: Vector) => number, [low, high]: readonly Vector[], spacing: number): Shell {
  const [nx, ny, nz] = subtract(high, low).map((length) => Math.ceil(length / spacing) + 1);
  if (!(nx * ny * nz <= MAX_GRID_POINTS)) {
    throw new MeshError('The vessel is too large beside its thinnest branch. Shorten it, or widen that branch.');
  }
  const place = (node: number): Vector =>
    addScaled(low, spacing, [node % nx, Math.floor(node / nx) % ny, Math.floor(node / (nx * ny))]);
  const values = new Float32Array(nx * ny * nz).map((_, node) => value(place(node)) / spacing);
  const offsets = Array.from({ length: 8 }, (_, bits) => (bits & 1) + nx * ((bits >> 1) & 1) + nx * ny * (bits >> 2));
  const [points, triangles]: number[][] = [[], []];
  const crossings = new Map<number, number>();
  const crossing = (inner: number, outer: number): number => {
    const key = inner * values.length + outer;
    // Keeping off the nodes keeps the crossings apart.
    const fraction = Math.min(0.99, Math.max(0.01, values[inner] / (values[inner] - values[outer])));
    const vertex =
      crossings.get(key) ??
      points.push(...addScaled(place(inner), fraction, subtract(place(outer), place(inner)))) / 3 - 1;
    crossings.set(key, vertex);
    return vertex;
  };
  for (let cube = 0; cube + offsets[7] < values.length; cube++) {
    if (offsets.every((offset) => values[cube + offset] < 0 === values[cube] < 0)) continue;
    for (const corners of TETRAHEDRA) {
      const nodes = corners.map((corner) => cube + offsets[corner]);
      const [inner, outer] = [nodes.filter((node) => values[node] < 0), nodes.filter((node) => values[node] >= 0)];
      const polygon = inner.flatMap((node, k) =>
        (k === 1 ? outer.toReversed() : outer).map((other) => crossing(node, other)),
      );
      if (polygon.length === 0) continue;
      const normal = areaVector(at(points, polygon[0]), at(points, polygon[1]), at(points, polygon[2]));
      if (dot(normal, subtract(place(outer[0]), place(inner[0]))) < 0) polygon.reverse();
      for (let k = 2; k < polygon.length; k++) triangles.push(polygon[0], polygon[k - 1], polygon[k]);
    }
  }
  return { points: Float64Array.from(points), triangles: Int32Array.from(triangles) };
}
