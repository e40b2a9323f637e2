import { Arena } from '@oseen/kernels';
import { diagonalOf, lu, patternOf, sharedBlock, sparseProduct, SparseMatrix, transpose } from '@oseen/linalg';
import { derivedCsr } from '@oseen/linalg/internal';

/** This share of the fine diagonal is added to the coarse one, so that a floating problem has a coarse inverse too. */
const GROUNDING = 1e-10;

/** Q = P (P^T A P)^-1 P^T, and what is left of a right-hand side after it. */
export interface CoarseLevel extends Disposable {
  /** y += Q x, and if there is a `rest`, rest -= A Q x. */
  correct(x: Float64Array, y: Float64Array, rest?: Float64Array): void;
  refresh(): void;
}

export interface Aggregates {
  /** Each node's. */
  readonly aggregate: Int32Array;
  readonly count: number;
}

/** A P or P^T A for piecewise constants P: the sums of a matrix's blocks over the aggregates on one side. */
function summed(
  matrix: SparseMatrix,
  { aggregate, count }: Aggregates,
  side: 'rows' | 'columns',
): SparseMatrix & { refresh(): void } {
  const { rows, columns, rowStart, columnIndex, entries } = matrix.pattern;
  const forEach = (visit: (row: number, column: number, k: number) => void): void => {
    for (let i = 0; i < rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (side === 'rows') visit(aggregate[i], columnIndex[k], k);
        else visit(i, aggregate[columnIndex[k]], k);
      }
    }
  };
  using pattern = side === 'rows' ? patternOf(count, columns, forEach) : patternOf(rows, count, forEach);
  const sums = new SparseMatrix(pattern, matrix.block);
  const target = new Int32Array(entries);
  forEach((row, column, k) => (target[k] = pattern.position(row, column)));
  const refresh = (): void => {
    const [from, to, n] = [matrix.values, sums.values.fill(0), matrix.valuesPerEntry];
    for (let k = 0; k < entries; k++) for (let v = 0; v < n; v++) to[target[k] * n + v] += from[k * n + v];
  };
  refresh();
  return Object.assign(sums, { refresh });
}

/** The coarse space of Nicolaides (SIAM J. Numer. Anal. 24, 1987): a constant for each component on each aggregate. */
export function constantLevel(matrix: SparseMatrix, aggregates: Aggregates): CoarseLevel {
  const { aggregate, count } = aggregates;
  using arena = new Arena();
  using pattern = patternOf(aggregate.length, count, (visit) => aggregate.forEach((a, node) => visit(node, a)));
  const P = arena.own(new SparseMatrix(pattern, sharedBlock(matrix.block.rows)));
  P.values.fill(1);
  const R = arena.own(transpose(P));
  const AP = arena.own(summed(matrix, aggregates, 'columns'));
  const galerkin = arena.own(summed(AP, aggregates, 'rows'));
  return level(arena, matrix, { P, R, AP, galerkin }, [AP, galerkin]);
}

/**
 * For [A G; B C]: a constant for the constraints of each aggregate, and the field D^-1 B^T q that each such constant q
 * drives, with the diagonal D of A. So the coarse system is a stable saddle point, whatever the unknowns stand for.
 */
export function saddlePointLevel(
  matrix: SparseMatrix,
  { aggregate, count }: Aggregates,
  isConstraint: Uint8Array,
): CoarseLevel {
  using arena = new Arena();
  const P = arena.own(
    derivedCsr({
      rows: matrix.rows,
      columns: 2 * count,
      forEachEntry(visit) {
        const D = diagonalOf(matrix);
        isConstraint.forEach((is, i) => is && visit(i, aggregate[i], 1));
        matrix.forEachEntry((i, j, value) => {
          if (isConstraint[i] && !isConstraint[j]) visit(j, count + aggregate[i], value / D[j]);
        });
      },
    }),
  );
  const R = arena.own(transpose(P));
  const AP = arena.own(sparseProduct(matrix, P));
  const galerkin = arena.own(sparseProduct(R, AP));
  return level(arena, matrix, { P, R, AP, galerkin }, [P, R, AP, galerkin], (sums) =>
    sums.map((sum, a) => (a < count ? -sums[count + a] : sum)),
  );
}

function level(
  arena: Arena,
  matrix: SparseMatrix,
  { P, R, AP, galerkin }: Record<'P' | 'R' | 'AP' | 'galerkin', SparseMatrix>,
  derived: readonly { refresh(): unknown }[],
  /** The size of each diagonal entry, from the diagonal of P^T D P. */
  sizesOf = (sums: Float64Array): Float64Array => sums,
): CoarseLevel {
  const [load, solution] = [arena.f64(R.rows), arena.f64(R.rows)];
  const grounded = arena.own(
    derivedCsr({
      rows: R.rows,
      columns: R.rows,
      forEachEntry(visit) {
        galerkin.forEachEntry(visit);
        const [D, sums] = [diagonalOf(matrix), new Float64Array(R.rows)];
        P.forEachEntry((i, a, value) => (sums[a] += value * value * D[i]));
        // An aggregate with no constraint leaves its rows empty.
        sizesOf(sums).forEach((size, a) => visit(a, a, GROUNDING * size || 1));
      },
    }),
  );
  const inverse = arena.own(lu(grounded));
  const owner = arena.move();
  return {
    correct(x, y, rest) {
      R.apply(x, load);
      inverse.apply(load, solution);
      P.accumulate(1, solution, y);
      if (rest) AP.accumulate(-1, solution, rest);
    },
    refresh: () => [...derived, grounded, inverse].forEach((part) => part.refresh()),
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
}
