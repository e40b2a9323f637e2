import { Vector3 } from 'three';
import { finiteRange } from '../numbers.js';
import type { SceneSurface } from '../report.js';

/** A surface ready to paint: centred, scaled to unit size, and with three corners of its own for each triangle. */
export interface Model {
  readonly surface: SceneSurface;
  /** Three numbers per corner. */
  readonly positions: Float32Array;
  /** Three numbers per corner. A 2D model has none, and is not shaded. */
  readonly normals?: Float32Array;
  /** Where a point of the scene lies in the model. */
  place(point: ArrayLike<number>): Vector3;
}

/** Faces that meet at a larger angle than this, as a wall and its cap do, keep a sharp edge. */
const CREASE_COSINE = Math.cos((62 * Math.PI) / 180);

/** Each triangle's normal, twice as long as its area is large. */
export function areaNormals(positions: Float32Array): Float32Array {
  const normals = new Float32Array(positions.length / 3);
  const [a, b, c] = [new Vector3(), new Vector3(), new Vector3()];
  for (let i = 0; i < normals.length; i += 3) {
    a.fromArray(positions, 3 * i);
    b.fromArray(positions, 3 * i + 3).sub(a);
    c.fromArray(positions, 3 * i + 6).sub(a);
    b.cross(c).toArray(normals, i);
  }
  return normals;
}

function cornerNormals({ points, triangles }: SceneSurface, positions: Float32Array): Float32Array {
  const faces = areaNormals(positions);
  const [own, other, sum] = [new Vector3(), new Vector3(), new Vector3()];
  for (let i = 0; i < faces.length; i += 3) own.fromArray(faces, i).normalize().toArray(faces, i);
  // The corners at each point, as a linked list.
  const first = new Int32Array(points.length / 3).fill(-1);
  const next = new Int32Array(triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    next[corner] = first[triangles[corner]];
    first[triangles[corner]] = corner;
  }
  const normals = new Float32Array(positions.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    own.fromArray(faces, corner - (corner % 3));
    sum.set(0, 0, 0);
    for (let near = first[triangles[corner]]; near >= 0; near = next[near]) {
      if (other.fromArray(faces, near - (near % 3)).dot(own) > CREASE_COSINE) sum.add(other);
    }
    sum.normalize().toArray(normals, 3 * corner);
  }
  return normals;
}

/** The least and greatest coordinate along each axis. */
export type Extent = readonly (readonly [number, number])[];

const extentOf = ({ dimension, points }: SceneSurface): Extent =>
  Array.from({ length: dimension }, (_, axis) => finiteRange(points, axis, dimension));

/** Models that are made with the same `ranges` line up under one camera. */
export function createModel(surface: SceneSurface, ranges = extentOf(surface)): Model {
  const { dimension, points, triangles } = surface;
  const size = Math.hypot(...ranges.map(([min, max]) => max - min)) || 1;
  const center = ranges.map(([min, max]) => (min + max) / 2);
  const positions = new Float32Array(3 * triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    for (let axis = 0; axis < dimension; axis++) {
      positions[3 * corner + axis] = (points[dimension * triangles[corner] + axis] - center[axis]) / size;
    }
  }
  return {
    surface,
    positions,
    normals: dimension === 3 ? cornerNormals(surface, positions) : undefined,
    place: (point) => new Vector3(...center.map((middle, axis) => (point[axis] - middle) / size)),
  };
}
