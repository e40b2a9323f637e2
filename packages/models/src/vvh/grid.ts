export type Triple = readonly [number, number, number];

/** A box from the origin, cut into equal cells. */
export interface VvhBox {
  readonly size: Triple;
  /** At least 4 along each axis. */
  readonly cells: Triple;
}

/** Vertex (i, j, k) has the number i + (nx + 1) (j + (ny + 1) k). A cell has the number of its lowest vertex. */
export interface Grid extends VvhBox {
  readonly spacing: Triple;
  readonly strides: Triple;
  readonly vertices: number;
}

export const AXES = [0, 1, 2] as const;

export const perAxis = <T>(value: (axis: number) => T): [T, T, T] => [value(0), value(1), value(2)];

export function gridOf({ size, cells }: VvhBox): Grid {
  const [nx, ny, nz] = cells;
  return {
    size: [...size],
    cells: [...cells],
    spacing: perAxis((axis) => size[axis] / cells[axis]),
    strides: [1, nx + 1, (nx + 1) * (ny + 1)],
    vertices: (nx + 1) * (ny + 1) * (nz + 1),
  };
}

/** The grid as kernels take it. */
export const latticeOf = ({ cells, spacing }: Grid): Float64Array =>
  Float64Array.of(...cells, ...spacing.map((h) => 1 / h));

/** Fields store their components one after the other. */
export const componentOf = ({ vertices }: Grid, field: Float64Array, component: number): Float64Array =>
  field.subarray(component * vertices, (component + 1) * vertices);

/** Where a vertex lies along an axis, from 0 to the number of cells. */
export const positionOf = ({ cells, strides }: Grid, vertex: number, axis: number): number =>
  Math.floor(vertex / strides[axis]) % (cells[axis] + 1);

/** Visits the vertices from `first` to `last`, both included. */
function forEachVertex({ strides }: Grid, first: Triple, last: Triple, visit: (vertex: number) => void): void {
  for (let k = first[2]; k <= last[2]; k++) {
    for (let j = first[1]; j <= last[1]; j++) {
      const row = j * strides[1] + k * strides[2];
      for (let i = first[0]; i <= last[0]; i++) visit(row + i);
    }
  }
}

export function forEachCell(grid: Grid, visit: (cell: number) => void): void {
  const last = perAxis((axis) => grid.cells[axis] - 1);
  forEachVertex(grid, [0, 0, 0], last, visit);
}

/** Visits the vertices of a plane across an axis. */
export function forEachInPlane(grid: Grid, axis: number, position: number, visit: (vertex: number) => void): void {
  const first = perAxis((other) => (other === axis ? position : 0));
  const last = perAxis((other) => (other === axis ? position : grid.cells[other]));
  forEachVertex(grid, first, last, visit);
}
