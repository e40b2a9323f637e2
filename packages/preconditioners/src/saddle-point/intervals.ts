/** A closed interval of real numbers. */
export type Interval = readonly [lowest: number, highest: number];

/** The spectra of the preconditioned blocks of a saddle point. */
export interface BlockSpectra {
  /** The eigenvalues of the first block, times its preconditioner. */
  readonly first: Interval;
  /** The few smallest eigenvalues, other than zero, of the exact Schur complement times its preconditioner. */
  readonly outliers: Interval;
  /** All its others. */
  readonly schur: Interval;
}

/**
 * Where the eigenvalues other than zero of [A B^T; B 0] lie under a block-diagonal preconditioner (Olshanskii and
 * Simoncini, SIAM J. Matrix Anal. Appl. 31, 2010, theorem 2.4 and remark 2.5). The paper omits the factor 1/2 from the right end of
 * the outliers' interval, which then misses the eigenvalue of its own table 5.2.
 */
export function saddlePointIntervals(spectra: BlockSpectra): Record<'negative' | 'outliers' | 'positive', Interval> {
  const [[g1, gn], [m1, small], [next, largest]] = [spectra.first, spectra.outliers, spectra.schur];
  const root = (sign: number, g: number, product: number): number => (g + sign * Math.sqrt(g ** 2 + 4 * product)) / 2;
  const reach = Math.sqrt(small * gn);
  return {
    negative: [root(-1, g1, gn * largest), root(-1, gn, g1 * next) + reach],
    outliers: [-reach, root(-1, g1, g1 * m1)],
    positive: [g1, root(1, gn, gn * largest)],
  };
}
