import { Arena } from '@oseen/kernels';
import { sparseDot, denseLu, type Inverse, type RankOneTerm } from '@oseen/linalg';
import { combine, sparseDots } from '@oseen/linalg/internal';

/**
 * The inverse of A + U W V^T from that of A, which it takes over: A^-1 - Z (W^-1 + V^T Z)^-1 V^T A^-1 with Z = A^-1 U.
 * The weights W may change at any time, at no cost. Each term that has one costs a solve after each refresh.
 */
export function woodbury(inverse: Inverse, terms: readonly RankOneTerm[]): Inverse {
  const arena = new Arena();
  const images = new Map<RankOneTerm, Float64Array>();

  function imageOf(term: RankOneTerm): Float64Array {
    const known = images.get(term);
    if (known) return known;
    using temporary = new Arena();
    const [left, image] = [temporary.f64(inverse.rows), arena.uninitialized(inverse.rows)];
    term.left.indices.forEach((index, k) => (left[index] += term.left.values[k]));
    inverse.apply(left, image);
    images.set(term, image);
    return image;
  }

  const forget = (): void => {
    images.clear();
    arena[Symbol.dispose]();
  };

  return {
    rows: inverse.rows,
    columns: inverse.columns,
    apply(x, y) {
      inverse.apply(x, y);
      const active = terms.filter(({ weight }) => weight !== 0);
      if (active.length === 0) return;
      const Z = active.map(imageOf);
      const core = active.flatMap(({ right, weight }, i) =>
        Z.map((z, j) => sparseDot(right, z) + (i === j ? 1 / weight : 0)),
      );
      const moments = sparseDots(
        active.map(({ right }) => right),
        y,
      ).map((moment) => -moment);
      combine(denseLu(active.length, Float64Array.from(core)).solve(moments), Z, 1, y);
    },
    refresh() {
      forget();
      inverse.refresh();
    },
    [Symbol.dispose]() {
      forget();
      inverse[Symbol.dispose]();
    },
  };
}
