import { createMesh } from '../mesh/create-mesh.js';
import { checkCellLimit, MeshError } from '../mesh/mesh-error.js';
import type { Mesh } from '../mesh/mesh.js';
import { referenceCells, simplexShape, tensorShape } from '../mesh/reference-cell.js';
import { splitAtCenters } from '../refinement/splits.js';
import { gridLines } from './spacing.js';

/**
 * How a brick of a box's grid becomes cells.
 * - `mirrored`: 2 triangles or 6 tetrahedra round the diagonal that points to the box's centre.
 * - `diagonal`: the same round the diagonal from the lowest corner to the highest (lower left to upper right).
 * - `criss-cross`: 4 triangles that meet at its centre, in 2D only.
 * - `tensor`: one quadrilateral or hexahedron.
 */
export const BOX_PATTERNS = ['mirrored', 'diagonal', 'criss-cross', 'tensor'] as const;

/** One of `BOX_PATTERNS`. */
export type BoxPattern = (typeof BOX_PATTERNS)[number];

/** Each list has one entry per axis. */
export interface BoxOptions {
  readonly size: readonly number[];
  /** Divisions of each side. */
  readonly cells: readonly number[];
  /** The lowest corner. Default: zero. */
  readonly origin?: readonly number[];
  /** The width of the middle cell over that of the end cells. Default: 1. */
  readonly grading?: readonly number[];
  /** Default: `mirrored`. */
  readonly pattern?: BoxPattern;
}

function checkBox({ size, cells, origin, grading }: BoxOptions, pattern: BoxPattern): 2 | 3 {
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
  const allowed = BOX_PATTERNS.filter((name) => dimension === 2 || name !== 'criss-cross');
  if (!allowed.includes(pattern)) {
    throw new MeshError(`The pattern of a ${dimension}D box is one of ${allowed.join(', ')}; not ${pattern}.`);
  }
  const perBrick = pattern === 'tensor' ? 1 : pattern === 'criss-cross' ? 4 : dimension === 2 ? 2 : 6;
  checkCellLimit(
    cells.reduce((product, count) => product * count, perBrick),
    'The box',
  );
  return dimension;
}

function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first) => permutations(items.filter((x) => x !== first)).map((rest) => [first, ...rest]));
}

/** The vertices of a brick's cells in turn, each as the axes along which it is a step from the first corner. */
function brickVertices(axes: number[], isTensor: boolean): number[][] {
  // Kuhn's simplices are the paths along edges from one corner to the opposite one.
  if (!isTensor) return permutations(axes).flatMap((path) => [[], ...path.map((_, k) => path.slice(0, k + 1))]);
  return referenceCells.hexahedron.vertices.slice(0, 2 ** axes.length).map((at) => axes.filter((_, k) => at[k]));
}

/** The cells of the grid along `axes`. Mirrored bricks start at the corner that faces outwards. */
function gridCells(
  { counts, strides, pattern }: { counts: readonly number[]; strides: number[]; pattern: BoxPattern },
  axes: number[],
  firstVertex: number,
): Int32Array {
  const vertices = brickVertices(axes, pattern === 'tensor');
  const bricks = axes.reduce((product, axis) => product * counts[axis], 1);
  const cells = new Int32Array(bricks * vertices.length);
  const steps = [0, 0, 0];
  for (let brick = 0, next = 0; brick < bricks; brick++) {
    let corner = firstVertex;
    let rest = brick;
    for (const axis of axes) {
      const i = rest % counts[axis];
      rest = (rest - i) / counts[axis];
      const mirrored = pattern === 'mirrored' && 2 * i >= counts[axis];
      corner += (mirrored ? i + 1 : i) * strides[axis];
      steps[axis] = mirrored ? -strides[axis] : strides[axis];
    }
    for (const path of vertices) cells[next++] = path.reduce((vertex, axis) => vertex + steps[axis], corner);
  }
  return cells;
}

/**
 * A rectangle or a box, with the boundaries xmin, xmax, ymin, ... numbered from 1. Opposite faces match edge for edge.
 * With at least two cells each way, every cell has an interior vertex, unless the pattern is `diagonal`.
 */
export function boxMesh(options: BoxOptions): Mesh {
  const { size, cells: counts, origin, grading, pattern = 'mirrored' } = options;
  const dimension = checkBox(options, pattern);
  if (pattern === 'criss-cross') return splitAtCenters(boxMesh({ ...options, pattern: 'tensor' })).mesh;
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
  const grid = { counts, strides, pattern };
  const boundaries = axes.flatMap((axis) =>
    ['min', 'max'].map((end, side) => ({
      id: 2 * axis + side + 1,
      name: 'xyz'[axis] + end,
      facets: gridCells(grid, axes.toSpliced(axis, 1), side * counts[axis] * strides[axis]),
    })),
  );
  const shape = pattern === 'tensor' ? tensorShape(dimension) : simplexShape(dimension);
  return createMesh({ shape, dimension, points, cells: gridCells(grid, axes, 0), boundaries });
}
