import { AXES, componentOf, forEachCell, forEachInPlane, type Grid, type Triple } from './grid.js';
import { wallOf } from './walls.js';

/** a . b at every vertex. */
export function pointwiseDot({ vertices: n }: Grid, a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(n);
  for (let v = 0; v < n; v++) product[v] = a[v] * b[v] + a[n + v] * b[n + v] + a[2 * n + v] * b[2 * n + v];
  return product;
}

/** By second-order differences: central inside, and one-sided on the walls. */
export function derivative(grid: Grid, f: Float64Array, axis: number): Float64Array {
  const [stride, twoCells] = [grid.strides[axis], 2 * grid.spacing[axis]];
  const result = new Float64Array(f.length);
  for (let v = stride; v < f.length - stride; v++) result[v] = (f[v + stride] - f[v - stride]) / twoCells;
  for (const wall of [2 * axis, 2 * axis + 1]) {
    const { position, sign, inward } = wallOf(grid, wall);
    forEachInPlane(grid, axis, position, (v) => {
      result[v] = (sign * (4 * f[v + inward] - 3 * f[v] - f[v + 2 * inward])) / twoCells;
    });
  }
  return result;
}

export function curl(grid: Grid, u: Float64Array): Float64Array {
  const result = new Float64Array(u.length);
  for (const a of AXES) {
    const [b, c] = [(a + 1) % 3, (a + 2) % 3];
    const ucAlongB = derivative(grid, componentOf(grid, u, c), b);
    const ubAlongC = derivative(grid, componentOf(grid, u, b), c);
    for (let v = 0; v < grid.vertices; v++) result[a * grid.vertices + v] = ucAlongB[v] - ubAlongC[v];
  }
  return result;
}

export function cellMean(grid: Grid, value: (cell: number) => number): number {
  let sum = 0;
  forEachCell(grid, (cell) => (sum += value(cell)));
  return sum / (grid.cells[0] * grid.cells[1] * grid.cells[2]);
}

/** Over the box, by the midpoint rule. */
export const integral = (grid: Grid, value: (cell: number) => number): number =>
  grid.size[0] * grid.size[1] * grid.size[2] * cellMean(grid, value);

/** A field at the vertices, at the centre of a cell. */
export function atCenter({ strides }: Grid, f: Float64Array, cell: number): number {
  const face = (low: number): number => f[low] + f[low + 1] + f[low + strides[1]] + f[low + strides[1] + 1];
  return (face(cell) + face(cell + strides[2])) / 8;
}

/** A field at the vertices, trilinearly at a place that is measured in cells. */
export function interpolate({ strides }: Grid, f: Float64Array, place: Triple): number {
  const along = (axis: number, vertex: number): number => {
    if (axis === 3) return f[vertex];
    const low = along(axis + 1, vertex + Math.floor(place[axis]) * strides[axis]);
    const high = along(axis + 1, vertex + Math.ceil(place[axis]) * strides[axis]);
    return low + (place[axis] % 1) * (high - low);
  };
  return along(0, 0);
}

/** Linear interpolation from the cells to the vertices, and extrapolation to the walls, one axis at a time. */
export function toVertices(grid: Grid, atCells: Float64Array): Float64Array {
  return AXES.reduce((f: Float64Array, axis) => {
    const [stride, last] = [grid.strides[axis], grid.cells[axis]];
    const g = new Float64Array(f.length);
    for (let v = stride; v < f.length; v++) g[v] = (f[v - stride] + f[v]) / 2;
    forEachInPlane(grid, axis, 0, (v) => (g[v] = 1.5 * f[v] - 0.5 * f[v + stride]));
    forEachInPlane(grid, axis, last, (v) => (g[v] = 1.5 * f[v - stride] - 0.5 * f[v - 2 * stride]));
    return g;
  }, atCells);
}
