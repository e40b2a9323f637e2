import { Arena } from '@oseen/kernels';
import { submatrix } from '../operators/submatrix.js';
import type { SparseMatrix } from '../sparse/sparse-matrix.js';
import { cholesky, planCholesky } from './cholesky.js';
import type { DirectOptions } from './factorization.js';

/** A symmetric matrix whose inner unknowns I are eliminated, which leaves the kept ones, G. */
export interface Condensation extends Disposable {
  readonly kept: Int32Array;
  /** A_GG - A_GI A_II^-1 A_IG, dense and by rows. */
  complement(): Float64Array;
  /** Writes b_G - A_GI A_II^-1 b_I to `load`. */
  reduce(b: Float64Array, load: Float64Array): void;
  /** Writes the whole solution for the last b to x, given its kept part. */
  expand(solution: Float64Array, x: Float64Array): void;
}

/** The size of the inner unknowns' Cholesky factor, and a function that factors the borrowed matrix as it is then. */
export function planCondensation(
  matrix: SparseMatrix,
  kept: Int32Array,
  options: DirectOptions = {},
): { readonly entries: number; factor(): Condensation } {
  const isKept = new Set(kept);
  const inner = new Int32Array(matrix.rows).map((_, i) => i).filter((i) => !isKept.has(i));
  return {
    get entries() {
      using II = submatrix(matrix, inner);
      return planCholesky(II).entries;
    },
    factor: () => condense(matrix, inner, kept, options),
  };
}

function condense(matrix: SparseMatrix, inner: Int32Array, kept: Int32Array, options: DirectOptions): Condensation {
  using arena = new Arena();
  const [II, IG, GI, GG] = [inner, kept].flatMap((rows) =>
    [inner, kept].map((columns) => arena.own(submatrix(matrix, rows, columns))),
  );
  const inverse = arena.own(cholesky(II, options));
  const [bI, xI, bG] = [inner, inner, kept].map(({ length }) => arena.f64(length));
  const owned = arena.move();
  const n = kept.length;
  return {
    kept,
    complement() {
      using scratch = new Arena();
      // In single precision the complement of a nearly singular matrix could turn indefinite.
      const exact = options.precision === 'single' && n > 0 ? scratch.own(cholesky(II)) : inverse;
      const [unit, S] = [scratch.f64(n), new Float64Array(n * n)];
      for (let j = 0; j < n; j++) {
        IG.apply(unit.fill(0).fill(1, j, j + 1), bI);
        exact.apply(bI, xI);
        GG.apply(unit, bG);
        GI.accumulate(-1, xI, bG);
        // One triangle serves for both, so that rounding leaves it symmetric.
        for (let i = j; i < n; i++) S[i * n + j] = S[j * n + i] = bG[i];
      }
      return S;
    },
    reduce(b, load) {
      for (let k = 0; k < inner.length; k++) bI[k] = b[inner[k]];
      if (n === 0) return;
      for (let k = 0; k < n; k++) load[k] = b[kept[k]];
      inverse.apply(bI, xI);
      GI.accumulate(-1, xI, load);
    },
    expand(solution, x) {
      IG.accumulate(-1, solution, bI);
      inverse.apply(bI, xI);
      for (let k = 0; k < inner.length; k++) x[inner[k]] = xI[k];
      for (let k = 0; k < n; k++) x[kept[k]] = solution[k];
    },
    [Symbol.dispose]: () => owned[Symbol.dispose](),
  };
}
