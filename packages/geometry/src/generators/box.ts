import { createMesh } from '../create-mesh.js';
import { checkCellLimit, MeshError } from '../mesh-error.js';
import type { Mesh } from '../mesh.js';
import { gridLines } from './spacing.js';

/** Each list has one entry per axis. */
export interface BoxOptions {
  readonly size: readonly number[];
  /** Divisions of each side. A brick of the grid makes 2 triangles or 6 tetrahedra. */
  readonly cells: readonly number[];
  /** The lowest corner. Default: zero. */
  readonly origin?: readonly number[];
  /** The width of the middle cell over that of the end cells. Default: 1. */
  readonly grading?: readonly number[];
}

function checkBox({ size, cells, origin, grading }: BoxOptions): 2 | 3 {
  const dimension = size.length;
  if (dimension !== 2 && dimension !== 3) throw new MeshError(`A box's size has 2 or 3 entries, not ${dimension}.`);
  const check = (
    key: string,
    values: readonly number[] | undefined,
    kind: string,
    test: (x: number) => boolean,
  ): void => {
    if (!values || (values.length === dimension && values.every((x) => Number.isFinite(x) && test(x)))) return;
    throw new MeshError(`The box's ${key} must be ${dimension} ${kind}, not [${values.join(', ')}].`);
  };
  check('size', size, 'positive numbers', (x) => x > 0);
  check('cells', cells, 'positive whole numbers', (x) => x > 0 && Number.isInteger(x));
  check('origin', origin, 'numbers', () => true);
  check('grading', grading, 'positive numbers', (x) => x > 0);
  checkCellLimit(
    cells.reduce((product, count) => product * count, dimension === 2 ? 2 : 6),
    'The box',
  );
  return dimension;
}

function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first) => permutations(items.filter((x) => x !== first)).map((rest) => [first, ...rest]));
}

/**
 * Kuhn's simplices for the grid along `axes`: in each brick, every path along edges from the corner that faces
 * outwards to the one that faces the box's centre. So each simplex has an interior vertex, and the halves mirror.
 */
function kuhnSimplices(axes: number[], counts: readonly number[], strides: number[], firstVertex: number): Int32Array {
  const paths = permutations(axes);
  const bricks = axes.reduce((product, axis) => product * counts[axis], 1);
  const simplices = new Int32Array(bricks * paths.length * (axes.length + 1));
  const steps = [0, 0, 0];
  for (let brick = 0, next = 0; brick < bricks; brick++) {
    let corner = firstVertex;
    let rest = brick;
    for (const axis of axes) {
      const i = rest % counts[axis];
      rest = (rest - i) / counts[axis];
      const mirrored = 2 * i >= counts[axis];
      corner += (mirrored ? i + 1 : i) * strides[axis];
      steps[axis] = mirrored ? -strides[axis] : strides[axis];
    }
    for (const path of paths) {
      let vertex = corner;
      simplices[next++] = vertex;
      for (const axis of path) simplices[next++] = vertex += steps[axis];
    }
  }
  return simplices;
}

/**
 * A rectangle of triangles or a box of tetrahedra, with the boundaries xmin, xmax, ymin, ... numbered from 1.
 * Opposite faces match edge for edge. With at least two cells each way, every cell has an interior vertex.
 */
export function boxMesh(options: BoxOptions): Mesh {
  const dimension = checkBox(options);
  const { size, cells: counts, origin, grading } = options;
  const axes = size.map((_, axis) => axis);
  const strides = [1];
  for (const axis of axes) strides.push(strides[axis] * (counts[axis] + 1));
  const points = new Float64Array(strides[dimension] * dimension);
  for (const axis of axes) {
    const lines = gridLines(counts[axis], grading?.[axis] ?? 1).map((x) => (origin?.[axis] ?? 0) + size[axis] * x);
    for (let vertex = 0; vertex < strides[dimension]; vertex++) {
      points[vertex * dimension + axis] = lines[Math.floor(vertex / strides[axis]) % lines.length];
    }
  }
  const boundaries = axes.flatMap((axis) =>
    ['min', 'max'].map((end, side) => ({
      id: 2 * axis + side + 1,
      name: 'xyz'[axis] + end,
      facets: kuhnSimplices(axes.toSpliced(axis, 1), counts, strides, side * counts[axis] * strides[axis]),
    })),
  );
  return createMesh({ dimension, points, cells: kuhnSimplices(axes, counts, strides, 0), boundaries });
}
