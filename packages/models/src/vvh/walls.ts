import { AXES, componentOf, forEachInPlane, positionOf, type Grid } from './grid.js';

/** Wall number 2 axis + side. */
export const WALLS = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'] as const;

/** The walls of the box. */
export type VvhWall = 'xmin' | 'xmax' | 'ymin' | 'ymax' | 'zmin' | 'zmax';

/** For each wall, whether a field's normal derivative vanishes there. On the others its value is given. */
export type FreeWalls = readonly boolean[];

export const NO_FREE_WALLS: FreeWalls = WALLS.map(() => false);

interface Wall {
  readonly axis: number;
  readonly position: number;
  /** The inward normal's one component. */
  readonly sign: 1 | -1;
  /** From a vertex of the wall to the next one inside. */
  readonly inward: number;
}

export function wallOf({ cells, strides }: Grid, wall: number): Wall {
  const [axis, sign] = [wall >> 1, wall % 2 === 0 ? 1 : -1] as const;
  return { axis, position: sign > 0 ? 0 : cells[axis], sign, inward: sign * strides[axis] };
}

export function clearWalls(grid: Grid, f: Float64Array): void {
  for (const wall of WALLS.keys()) {
    const { axis, position } = wallOf(grid, wall);
    forEachInPlane(grid, axis, position, (vertex) => (f[vertex] = 0));
  }
}

/** Gives f on the free walls the values for which its one-sided second-order normal derivative is zero. */
export function extendToFreeWalls(grid: Grid, free: FreeWalls, f: Float64Array): void {
  free.forEach((isFree, wall) => {
    if (!isFree) return;
    const { axis, position, inward } = wallOf(grid, wall);
    forEachInPlane(grid, axis, position, (v) => (f[v] = (4 * f[v + inward] - f[v + 2 * inward]) / 3));
  });
}

/** Makes T meet the walls' conditions. Where walls with temperatures meet, it takes their mean. */
export function imposeTemperatures(grid: Grid, temperatures: readonly (number | undefined)[], T: Float64Array): void {
  const free = temperatures.map((value) => value === undefined);
  extendToFreeWalls(grid, free, T);
  const fixed = temperatures.flatMap((value, wall) => (value === undefined ? [] : { ...wallOf(grid, wall), value }));
  for (const wall of fixed) {
    forEachInPlane(grid, wall.axis, wall.position, (vertex) => {
      let [sum, count] = [0, 0];
      for (const { axis, position, value } of fixed) {
        if (positionOf(grid, vertex, axis) !== position) continue;
        sum += value;
        count++;
      }
      T[vertex] = sum / count;
    });
  }
}

/**
 * w = curl u on the walls, by one-sided second-order differences. With no slip only normal derivatives remain, so w is
 * tangential and has no flux through the walls: div w = 0 can always be met.
 */
export function imposeWallVorticity(grid: Grid, u: Float64Array, w: Float64Array): void {
  for (const wall of WALLS.keys()) {
    const { axis, position, sign, inward } = wallOf(grid, wall);
    const [, ub, uc] = AXES.map((shift) => componentOf(grid, u, (axis + shift) % 3));
    const [wa, wb, wc] = AXES.map((shift) => componentOf(grid, w, (axis + shift) % 3));
    const weight = sign / (2 * grid.spacing[axis]);
    forEachInPlane(grid, axis, position, (v) => {
      wa[v] = 0;
      wb[v] = -weight * (4 * uc[v + inward] - uc[v + 2 * inward]);
      wc[v] = weight * (4 * ub[v + inward] - ub[v + 2 * inward]);
    });
  }
}
