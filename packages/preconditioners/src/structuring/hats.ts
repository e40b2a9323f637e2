import type { Arena } from '@oseen/kernels';
import { axpby, copy, transpose, type Operator, type SparseMatrix } from '@oseen/linalg';
import { cellLaplacian, numbered, sparse, type TreeSpace } from './fictitious-space.js';
import { CORNERS, EAST, keyOf, NORTH, onLevel, placeOf, type Quadtree } from './quadtree.js';

/** Solves among the hats of one level, which are listed in the order of the solver's unknowns. */
export interface LevelSolver {
  readonly hats: readonly number[];
  readonly inverse: Operator;
  readonly work: number;
}

/** The nodes of the closure of Omega_l. Those with a hat come first. */
interface Level {
  readonly index: Map<number, number>;
  readonly hats: number;
  /** Its parts of all levels' loads and values. */
  readonly r: Float64Array;
  readonly v: Float64Array;
  readonly start: number;
  /** From the level before, and to it. */
  readonly up?: SparseMatrix;
  readonly down?: SparseMatrix;
}

/** The nodes of the level before, between which a node lies: in a centre, all four or those on the north-east diagonal. */
function parentsOf(node: number, shape: 'bilinear' | 'linear'): number[] {
  const [i, j] = placeOf(node);
  const [first, across, up] = [keyOf(i >> 1, j >> 1), (i % 2) * EAST, (j % 2) * NORTH];
  return [...new Set(shape === 'linear' ? [0, across + up] : [0, across, up, across + up])].map((step) => first + step);
}

export const hatsOf = (tree: Quadtree, level: number): number[] =>
  tree.cells(level).filter((node) => tree.hasHat(level, node));

/**
 * The span of the hats of all levels from `first` on. `sweep` finds each level's values v from the loads r. A node bears
 * its load, and is read, on the finest level that has it, since no finer hat reaches it.
 */
function hatSpace(
  arena: Arena,
  tree: Quadtree,
  hats: readonly (readonly number[])[],
  shape: 'bilinear' | 'linear',
  sweep: (levels: readonly Level[]) => { run(): void; work: number },
): TreeSpace {
  const first = tree.depth + 1 - hats.length;
  const indices = hats.map((own, k) =>
    numbered([...own, ...tree.cells(first + k).flatMap((cell) => CORNERS.map((corner) => cell + corner))]),
  );
  const total = indices.reduce((sum, { size }) => sum + size, 0);
  const [loads, values] = [arena.f64(total), arena.f64(total)];
  const finest = new Map<number, number>();
  let end = 0;
  const levels = indices.map((index, k): Level => {
    const start = end;
    end += index.size;
    index.forEach((place, node) => finest.set(onLevel(tree.depth, [first + k, node]), start + place));
    const level = { index, start, hats: hats[k].length, r: loads.subarray(start, end), v: values.subarray(start, end) };
    if (k === 0) return level;
    const up = arena.own(
      sparse(index.size, indices[k - 1].size, (visit) =>
        index.forEach((row, node) =>
          parentsOf(node, shape).forEach((parent, _, { length }) =>
            visit(row, indices[k - 1].get(parent) as number, 1 / length),
          ),
        ),
      ),
    );
    return { ...level, up, down: arena.own(transpose(up)) };
  });
  const unknowns = numbered(hats.flatMap((own, k) => own.map((node) => onLevel(tree.depth, [first + k, node]))));
  const read = arena.own(
    sparse(unknowns.size, total, (visit) => unknowns.forEach((row, node) => visit(row, finest.get(node) as number, 1))),
  );
  const load = arena.own(transpose(read));
  const { run, work } = sweep(levels);
  return {
    nodes: [...unknowns.keys()],
    work: levels.reduce((sum, { up }) => sum + 2 * (up?.values.length ?? 0), work + 2 * unknowns.size),
    inverse: {
      rows: unknowns.size,
      columns: unknowns.size,
      apply(x, y) {
        load.apply(x, loads);
        run();
        read.apply(values, y);
      },
    },
    matrix: () => conformingLaplacian(tree, unknowns, shape),
  };
}

/** sum_l P_l P_l^T, for the interpolation P_l of each level's hats: Bramble, Pasciak and Xu, Math. Comp. 55 (1990). */
export function bpx(arena: Arena, tree: Quadtree): TreeSpace {
  const hats = tree.split.map((_, parents) => hatsOf(tree, parents + 1));
  return hatSpace(arena, tree, hats, 'bilinear', (levels) => ({
    work: levels.reduce((sum, { r }) => sum + r.length, 0),
    run() {
      for (let k = levels.length - 1; k > 0; k--) levels[k].down?.accumulate(1, levels[k].r, levels[k - 1].r);
      levels.forEach(({ r, v, hats: n, up }, k) => {
        copy(r.subarray(0, n), v.subarray(0, n));
        axpby(0, r.subarray(n), 0, v.subarray(n));
        up?.accumulate(1, levels[k - 1].v, v);
      });
    },
  }));
}

/**
 * From zero, x += P_l Ahat_l^-1 P_l^T (r - A x) on the levels from the finest to the first, and back. A correction lives on
 * Omega_l, so the matrix of that level's cells tells all that it does to the residual.
 */
export function levelSweep(arena: Arena, tree: Quadtree, solvers: readonly LevelSolver[]): TreeSpace {
  const first = tree.depth + 1 - solvers.length;
  return hatSpace(
    arena,
    tree,
    solvers.map(({ hats }) => hats),
    'linear',
    (levels) => {
      const finer = levels.slice(1).map((level, k) => {
        const { index, hats: n } = level;
        const A = sparse(index.size, index.size, (visit) =>
          tree
            .cells(first + k + 1)
            .forEach((cell) =>
              cellLaplacian(cell, 1, (a, b, value) => visit(index.get(a) as number, index.get(b) as number, value)),
            ),
        );
        const [e, coarser] = [arena.f64(index.size), arena.f64(index.size)];
        return {
          ...level,
          ...solvers[k + 1],
          A: arena.own(A),
          below: levels[k],
          e,
          coarser,
          onHats: [level.r.subarray(0, n), e.subarray(0, n)],
        };
      });
      const [{ r, v, hats: n }] = levels;
      return {
        work: finer.reduce((sum, { A, work }) => sum + 2 * (work + A.values.length), solvers[0].work),
        run() {
          for (const { inverse, onHats, A, e, r, v, down, below } of finer.toReversed()) {
            inverse.apply(onHats[0], onHats[1]);
            copy(e, v);
            A.accumulate(-1, e, r);
            down?.accumulate(1, r, below.r);
          }
          solvers[0].inverse.apply(r.subarray(0, n), v.subarray(0, n));
          for (const { inverse, onHats, A, e, r, v, up, below, coarser } of finer) {
            up?.apply(below.v, coarser);
            A.accumulate(-1, coarser, r);
            inverse.apply(onHats[0], onHats[1]);
            for (const part of [coarser, e]) axpby(1, part, 1, v);
          }
        },
      };
    },
  );
}

/** The sum of the leaves' matrices, in which a slave is the mean of the nodes that it lies between. */
function conformingLaplacian(
  tree: Quadtree,
  unknowns: ReadonlyMap<number, number>,
  shape: 'bilinear' | 'linear',
): SparseMatrix {
  const masters = (level: number, node: number): number[][] => {
    const unknown = unknowns.get(onLevel(tree.depth, [level, node]));
    if (unknown !== undefined) return [[unknown, 1]];
    const parents = level > 1 ? parentsOf(node, shape) : [];
    return parents.flatMap((parent) =>
      masters(level - 1, parent).map(([master, share]) => [master, share / parents.length]),
    );
  };
  return sparse(unknowns.size, unknowns.size, (visit) => {
    for (let level = 1; level <= tree.depth; level++) {
      for (const leaf of tree.cells(level).filter((cell) => !tree.split[level]?.has(cell))) {
        cellLaplacian(leaf, 1, (a, b, value) => {
          for (const [row, left] of masters(level, a))
            for (const [column, right] of masters(level, b)) visit(row, column, left * value * right);
        });
      }
    }
  });
}
