import {
  boxMesh,
  cellCount,
  cellVertices,
  mapPoints,
  refineUniformly,
  submesh,
  type BoxPattern,
  type Mesh,
} from '@oseen/geometry';
import { triangulateOutline } from '@oseen/meshing';

/** The unit square or cube, with its inside bent by a smooth map, so that cell sizes vary but do not jump. */
export function bentBox(dimension: number, n: number, pattern: BoxPattern = 'diagonal'): Mesh {
  const each = (value: number): number[] => new Array<number>(dimension).fill(value);
  return mapPoints(boxMesh({ size: each(1), cells: each(n), pattern }), (point) => {
    const bulge = point.reduce((product, x) => product * Math.sin(Math.PI * x), 1);
    return point.map((x, axis) => x + [0.08, -0.05, 0.04][axis] * bulge);
  });
}

/** The unit square in unstructured triangles of about one size. */
export const unstructuredSquare = (size: number): Mesh =>
  triangulateOutline({
    outline: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map((to) => ({ name: 'sides', to })),
    size,
  });

export const refined = (mesh: Mesh, times: number): Mesh =>
  times === 0 ? mesh : refined(refineUniformly(mesh).mesh, times - 1);

/** Of a triangle. */
export const centerOf = (mesh: Mesh, cell: number): number[] =>
  [0, 1].map((axis) => [...cellVertices(mesh, cell)].reduce((sum, v) => sum + mesh.points[2 * v + axis] / 3, 0));

/** The cells at whose centres a test holds. What that exposes is the boundary `walls`. */
export function cutOut(whole: Mesh, isKept: (center: number[]) => boolean): Mesh {
  const cells = new Int32Array(cellCount(whole)).map((_, cell) => cell);
  return submesh(
    whole,
    cells.filter((cell) => isKept(centerOf(whole, cell))),
    'walls',
  ).mesh;
}

export const facetsOf = (mesh: Mesh, ...names: string[]): Int32Array =>
  Int32Array.from(mesh.boundaries.filter(({ name }) => names.includes(name)).flatMap(({ facets }) => [...facets]));
