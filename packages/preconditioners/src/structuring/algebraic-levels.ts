import type { Arena } from '@oseen/kernels';
import { axpby, cholesky, copy, scale, transpose, type Operator, type SparseMatrix } from '@oseen/linalg';
import { multiplyEntries } from '@oseen/linalg/internal';
import { chebyshev, chebyshevError, type Interval } from './chebyshev.js';
import { cellLaplacian, numbered, sparse, type TreeSpace } from './fictitious-space.js';
import { CORNERS, EAST, NORTH, onLevel, type Quadtree } from './quadtree.js';

/** The tree cut at one level. Its unknowns are those of the level before, then new midpoints, then new centres. */
interface Cut {
  readonly A: SparseMatrix;
  readonly old: number;
  readonly centers: number;
}

/** Hanging nodes are unknowns like any other, and do not couple to the larger cell beside them. */
function cutsOf(arena: Arena, tree: Quadtree): { cuts: Cut[]; nodes: number[] } {
  const finest = (level: number, key: number): number => onLevel(tree.depth, [level, key]);
  const leaves: [cell: number, size: number][] = [];
  let index = new Map<number, number>();
  const cuts = tree.split.map((parents, before): Cut => {
    const [level, old] = [before + 1, index.size];
    const free = (keys: number[]): number[] =>
      keys.filter((node) => !tree.isFixed(level, node)).map((node) => finest(level, node));
    const cells = tree.cells(level);
    const centers = new Set(free([...parents].map((parent) => 2 * parent + EAST + NORTH)));
    const corners = free(cells.flatMap((cell) => CORNERS.map((corner) => cell + corner)));
    index = numbered([...index.keys(), ...corners.filter((node) => !centers.has(node)), ...centers]);
    const squares = cells.map((cell): [number, number] => [finest(level, cell), finest(level, 1)]);
    const A = sparse(index.size, index.size, (visit) => {
      for (const [cell, size] of [...leaves, ...squares]) {
        cellLaplacian(cell, size, (a, b, value) => {
          const [row, column] = [index.get(a), index.get(b)];
          if (row !== undefined && column !== undefined) visit(row, column, value);
        });
      }
    });
    squares.forEach((square, k) => !tree.split[level]?.has(cells[k]) && leaves.push(square));
    return { A: arena.own(A), old, centers: centers.size };
  });
  return { cuts, nodes: [...index.keys()] };
}

/** The inverse of F^T diag(B11, B22, 4 I) F, given that of B11 / 2. */
function factoredInverse(
  arena: Arena,
  { A, old, centers }: Cut,
  coarse: Operator,
): { inverse: Operator; work: number } {
  const bounds = [0, old, A.rows - centers, A.rows];
  const block = (row: number, column: number): SparseMatrix =>
    arena.own(
      sparse(bounds[row + 1] - bounds[row], bounds[column + 1] - bounds[column], (visit) =>
        A.forEachEntry((i, j, value) => {
          if (i >= bounds[row] && i < bounds[row + 1] && j >= bounds[column] && j < bounds[column + 1])
            visit(i - bounds[row], j - bounds[column], value);
        }),
      ),
    );
  const [A12, A23] = [block(0, 1), block(1, 2)];
  const [A21, A32] = [A12, A23].map((part) => arena.own(transpose(part)));
  // B22 is minus the sum of a midpoint's couplings to old nodes, given ones too: its diagonal less the other couplings.
  const inverseB22 = arena.f64(A23.rows);
  A.forEachEntry((i, j, value) => {
    if (i >= old && i < bounds[2] && (j === i || j >= bounds[2])) inverseB22[i - old] += value;
  });
  inverseB22.forEach((entry, i) => (inverseB22[i] = 1 / entry));
  const rest = arena.f64(A.rows);
  const groups = (x: Float64Array): Float64Array[] => [0, 1, 2].map((k) => x.subarray(bounds[k], bounds[k + 1]));
  const [r1, r2, r3] = groups(rest);
  const apply: Operator['apply'] = (r, x) => {
    const [x1, x2, x3] = groups(x);
    copy(r, rest);
    A23.accumulate(-1 / 4, r3, r2);
    multiplyEntries(inverseB22, r2, x2);
    A12.accumulate(-1, x2, r1);
    coarse.apply(r1, x1);
    scale(2, x1);
    A21.accumulate(-1, x1, r2);
    multiplyEntries(inverseB22, r2, x2);
    A32.accumulate(-1, x2, r3);
    axpby(1 / 4, r3, 0, x3);
  };
  return {
    inverse: { rows: A.rows, columns: A.rows, apply },
    work: 2 * (A12.values.length + A23.values.length + A.rows),
  };
}

/**
 * Multigrid by substructuring of the tree's cells. Against half the matrix of the level before, the spectrum lies in
 * [1, 3]. That matrix is inverted by Chebyshev `steps` with its own preconditioner, or with no steps exactly.
 */
export function algebraicLevels(arena: Arena, tree: Quadtree, steps: number): TreeSpace {
  const { cuts, nodes } = cutsOf(arena, tree);
  let current = factoredInverse(arena, cuts[0], { rows: 0, columns: 0, apply() {} });
  let interval: Interval = [1, 1];
  for (let level = steps > 0 ? 1 : Math.max(1, cuts.length - 1); level < cuts.length; level++) {
    const { A } = cuts[level - 1];
    const exact = steps === 0 ? arena.own(cholesky(A)) : undefined;
    const coarse = exact ?? chebyshev(arena, A, { interval, steps, preconditioner: current.inverse });
    const coarseWork = exact ? 2 * exact.entries : steps * (current.work + 2 * A.rows) + (steps - 1) * A.values.length;
    const { inverse, work } = factoredInverse(arena, cuts[level], coarse);
    current = { inverse, work: work + coarseWork };
    const error = chebyshevError(interval, Math.max(1, steps));
    interval = [1 - error, 3 * (1 + error)];
  }
  const { A } = cuts[cuts.length - 1];
  return { ...current, nodes, matrix: () => sparse(A.rows, A.rows, (visit) => A.forEachEntry(visit)) };
}
