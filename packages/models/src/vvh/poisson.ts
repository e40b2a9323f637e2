import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import type { Operator } from '@oseen/linalg';
import { checkShapes } from '@oseen/linalg/internal';
import { multigrid, type MultigridLevel } from '@oseen/preconditioners';
import { prolongation, restriction, secondDifference, type Axis } from './axis-tables.js';
import { AXES, gridOf, latticeOf, perAxis, type Grid } from './grid.js';
import { NO_FREE_WALLS, type FreeWalls } from './walls.js';

/** Operators on the inner vertices of a grid. They take and give fields that are zero on every wall. */
export interface Poisson extends Disposable {
  /** -Lap, with a zero normal derivative on the free walls. */
  laplacian(free: FreeWalls): Operator;
  /** One V(2,2) cycle for it. */
  cycle(free: FreeWalls): Operator;
}

/** Two Jacobi sweeps with these weights are the Chebyshev polynomial for [1/3, 2], the rough part of the spectrum. */
const WEIGHTS = [1, -1].map((sign) => 1 / (7 / 6 + (sign * 5) / 6 / Math.SQRT2));

/** Halves the axes with the shortest cells, along which alone a point smoother smooths, down to one inner vertex. */
function coarsenings(grid: Grid): Grid[] {
  const { size, cells, spacing } = grid;
  const shortest = Math.min(...spacing.filter((_, axis) => cells[axis] > 2));
  if (shortest === Infinity) return [grid];
  const halved = (axis: number): boolean => cells[axis] > 2 && spacing[axis] <= Math.SQRT2 * shortest;
  const coarse = perAxis((axis) => (halved(axis) ? Math.ceil(cells[axis] / 2) : cells[axis]));
  return [grid, ...coarsenings(gridOf({ size, cells: coarse }))];
}

/** Geometric multigrid that serves every choice of free walls with the same work vectors. */
export function poissonOn(grid: Grid): Poisson {
  using arena = new Arena();
  const grids = coarsenings(grid);
  // The walls of the operator that is being applied.
  let free = NO_FREE_WALLS;

  /** Makes a table for each axis and each kind of its two ends, and gives a way to pick the current three. */
  function tables<T>(make: (axisOf: (grid: Grid) => Axis) => T): () => [T, T, T] {
    const variants = AXES.map((axis) =>
      [0, 1, 2, 3].map((ends) =>
        make(({ size, cells }) => ({
          length: size[axis],
          cells: cells[axis],
          freeStart: ends % 2 === 1,
          freeEnd: ends >= 2,
        })),
      ),
    );
    return () => perAxis((axis) => variants[axis][Number(free[2 * axis]) + 2 * Number(free[2 * axis + 1])]);
  }

  const stencils = grids.map((level) => {
    const [lattice, tasks] = [arena.copy(latticeOf(level)), tasksFor(7 * level.vertices)];
    const differences = tables((axisOf) => secondDifference(arena, axisOf(level)));
    return {
      sweep: (omega: number, b: Float64Array, x: Float64Array, y: Float64Array): void =>
        loops.lattice.sweep(tasks, lattice, ...differences(), omega, b, x, y),
      firstSweep: (omega: number, b: Float64Array, y: Float64Array): void =>
        loops.lattice.firstSweep(tasks, lattice, ...differences(), omega, b, y),
    };
  });
  const scratch = arena.f64(grid.vertices);

  function levelOf(fine: Grid, l: number): MultigridLevel {
    const [coarse, { sweep, firstSweep }] = [grids[l + 1], stencils[l]];
    const [[nx, ny, nz], [mx, my, mz]] = [fine, coarse].map(({ cells }) => cells.map((count) => count + 1));
    const down = tables((axisOf) => restriction(arena, axisOf(fine), axisOf(coarse)));
    const up = tables((axisOf) => prolongation(arena, axisOf(fine), axisOf(coarse)));
    const tasks = tasksFor(2 * fine.vertices);
    // The transfer along x cannot use SIMD, so it is done on the coarse grid's rows, which are fewer.
    return {
      operator: operatorOf(fine, fine, (x, y) => sweep(0, x, x, y)),
      smoother: {
        before(b, x) {
          firstSweep(WEIGHTS[0], b, scratch);
          sweep(WEIGHTS[1], b, scratch, x);
        },
        after(b, x) {
          sweep(WEIGHTS[1], b, x, scratch);
          sweep(WEIGHTS[0], b, scratch, x);
        },
      },
      restriction: operatorOf(fine, coarse, (x, y) => {
        const [alongX, alongY, alongZ] = down();
        loops.lattice.transferAcross(tasks, nx, ny, my, mz, ...alongY, ...alongZ, x, scratch);
        loops.lattice.transferAlong(tasks, my * mz, nx, mx, ...alongX, scratch, y);
      }),
      prolongation: operatorOf(coarse, fine, (x, y) => {
        const [alongX, alongY, alongZ] = up();
        loops.lattice.transferAlong(tasks, my * mz, mx, nx, ...alongX, x, scratch);
        loops.lattice.transferAcross(tasks, nx, my, ny, nz, ...alongY, ...alongZ, scratch, y);
      }),
    };
  }

  const last = grids.length - 1;
  const levels = grids.slice(0, last).map(levelOf);
  const coarsest = operatorOf(grids[last], grids[last], (b, x) => stencils[last].firstSweep(1, b, x));
  const cycle = arena.own(multigrid(levels, { coarsest }));
  const withWalls = (walls: FreeWalls, operator: Operator): Operator =>
    operatorOf(grid, grid, (x, y) => {
      free = walls;
      operator.apply(x, y);
    });
  const owner = arena.move();
  return {
    laplacian: (walls) => withWalls(walls, levels[0].operator),
    cycle: (walls) => withWalls(walls, cycle),
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
}

function operatorOf(from: Grid, to: Grid, apply: Operator['apply']): Operator {
  const operator: Operator = {
    rows: to.vertices,
    columns: from.vertices,
    apply(x, y) {
      checkShapes(operator, x, y);
      apply(x, y);
    },
  };
  return operator;
}
