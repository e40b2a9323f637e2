import { Arena } from '@oseen/kernels';
import { axpby, copy, lu, sparseProduct, toCsr, transpose } from '@oseen/linalg';
import type { Operator, SparseMatrix, SparseVector } from '@oseen/linalg';
import type { InterfaceSystem } from './interface-system.js';
import { isEnclosed } from './modes.js';

/** A preconditioner of the interface, and the coarse correction Q_0 within it. */
export interface Levels {
  readonly preconditioner: Operator;
  readonly coarse?: Operator;
}

/** The coarse functions on the interface, as rows. Those that test may differ. */
export interface CoarseSpace {
  readonly trial: SparseMatrix;
  readonly test: SparseMatrix;
}

export const asRows = (vectors: readonly SparseVector[], columns: number): SparseMatrix =>
  toCsr({
    rows: vectors.length,
    columns,
    forEachEntry: (visit) =>
      vectors.forEach(({ indices, values }, row) => indices.forEach((j, k) => visit(row, j, values[k]))),
  });

const square = (size: number, apply: Operator['apply']): Operator => ({ rows: size, columns: size, apply });

/** In an enclosure the levels of the pressure have a common constant, and a multiplier holds their mean at zero. */
function coarseInverse(arena: Arena, S: InterfaceSystem, { test }: CoarseSpace, matrix: SparseMatrix): Operator {
  const { system, layout } = S;
  const { firstPressure = system.size, volumes } = system;
  if (!isEnclosed(system)) return arena.own(lu(matrix));
  const [mean, border] = [new Float64Array(S.rows), new Float64Array(test.rows)];
  for (const { unknowns, boundary, level } of layout.locals) {
    unknowns.forEach((unknown, place) => {
      const at = level >= 0 ? level : place;
      if (unknown >= firstPressure && at < boundary.length)
        mean[boundary[at]] += volumes?.[unknown - firstPressure] ?? 1;
    });
  }
  test.apply(mean, border);
  // The border is formed, since among dependent functions no unknown is known to carry the constant.
  const n = matrix.rows;
  const whole = toCsr({
    rows: n + 1,
    columns: n + 1,
    forEachEntry(visit) {
      matrix.forEachEntry(visit);
      border.forEach((value, k) => value !== 0 && [visit(n, k, value), visit(k, n, value)]);
    },
  });
  const [inverse, load, solution] = [arena.own(lu(arena.own(whole))), arena.f64(n + 1), arena.f64(n + 1)];
  return square(n, (r, x) => {
    copy(r, load.subarray(0, n));
    inverse.apply(load, solution);
    copy(solution.subarray(0, n), x);
  });
}

/** Q_0 + sum_i Q_i, with a given coarse matrix. */
export function additive(
  arena: Arena,
  S: InterfaceSystem,
  local: Operator,
  space: CoarseSpace,
  matrix: SparseMatrix,
): Levels {
  const inverse = coarseInverse(arena, S, space, matrix);
  const prolongation = arena.own(transpose(space.trial));
  const [load, solution, part] = [matrix.rows, matrix.rows, S.rows].map((size) => arena.f64(size));
  const coarse = square(S.rows, (r, x) => {
    space.test.apply(r, load);
    inverse.apply(load, solution);
    prolongation.apply(solution, x);
  });
  const preconditioner = square(S.rows, (r, x) => {
    coarse.apply(r, x);
    local.apply(r, part);
    axpby(1, part, 1, x);
  });
  return { preconditioner, coarse };
}

/** Q_0 + (I - Q_0 S) (sum_i Q_i) (I - S Q_0), with the coarse matrix R_0 S R_0^T. */
export function hybrid(arena: Arena, S: InterfaceSystem, local: Operator, space: CoarseSpace): Levels {
  const prolongation = arena.own(transpose(space.trial));
  const images = arena.own(imagesOf(S, prolongation));
  const inverse = coarseInverse(arena, S, space, arena.own(sparseProduct(space.test, images)));
  const [load, solution, rest] = [images.columns, images.columns, S.rows].map((size) => arena.f64(size));
  const solveCoarse = (r: Float64Array): Float64Array => {
    space.test.apply(r, load);
    inverse.apply(load, solution);
    return solution;
  };
  return {
    coarse: square(S.rows, (r, x) => prolongation.apply(solveCoarse(r), x)),
    preconditioner: square(S.rows, (r, x) => {
      copy(r, rest);
      images.accumulate(-1, solveCoarse(r), rest);
      local.apply(rest, x);
      S.apply(x, rest);
      axpby(1, r, -1, rest);
      prolongation.accumulate(1, solveCoarse(rest), x);
    }),
  };
}

/** S times each column. Few columns reach any one subdomain, so in each round every subdomain takes one of its own. */
function imagesOf(S: InterfaceSystem, columns: SparseMatrix): SparseMatrix {
  using arena = new Arena();
  const { locals, boundaries } = S.layout;
  const { pattern, values } = columns;
  const reaching = locals.map(({ boundary }) => [
    ...new Set(
      [...boundary].flatMap((i) => [...pattern.columnIndex.subarray(pattern.rowStart[i], pattern.rowStart[i + 1])]),
    ),
  ]);
  const copies = arena.f64(boundaries);
  const forEachPlace = (round: number, visit: (index: number, column: number, place: number) => void): void =>
    locals.forEach(({ boundary, boundaryStart }, s) => {
      if (round < reaching[s].length)
        boundary.forEach((index, k) => visit(index, reaching[s][round], boundaryStart + k));
    });
  const rounds = Array.from(
    { length: reaching.reduce((most, { length }) => Math.max(most, length), 0) },
    (_, round) => {
      forEachPlace(round, (index, column, place) => (copies[place] = values[pattern.position(index, column)] ?? 0));
      const images = arena.f64(boundaries);
      S.applyEach(copies, images);
      return images;
    },
  );
  return toCsr({
    rows: S.rows,
    columns: columns.columns,
    forEachEntry: (visit) =>
      rounds.forEach((images, round) =>
        forEachPlace(round, (index, column, place) => visit(index, column, images[place])),
      ),
  });
}
