/** An estimate of the error of one solution, as plain data. */
export interface Estimate {
  /** eta_K, for each cell. */
  readonly indicators: Float64Array;
  /** eta: unless an estimator says otherwise, the root of the sum of the squared indicators. */
  readonly total: number;
  /** The size of each of its terms, by name. */
  readonly parts: Readonly<Record<string, number>>;
  /** What a tolerance is relative to, such as the solution's own norm. 1 by default. */
  readonly scale?: number;
  /** Of a goal-oriented estimate: the exact output less the computed one. */
  readonly correction?: number;
  /** What marking chooses among, if not `indicators`, as where faces are refined. */
  readonly markable?: Float64Array;
}

/** For each named term, its share of eta_K^2 in each cell. */
export type Squares = Readonly<Record<string, Float64Array>>;

export const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/** The estimate whose squared indicators are the sums of the given terms. */
export function estimateFrom(squares: Squares): Estimate {
  const terms = Object.values(squares);
  const sums = terms[0].map((_, cell) => terms.reduce((sum, term) => sum + term[cell], 0));
  return {
    indicators: sums.map(Math.sqrt),
    total: Math.sqrt(sumOf(sums)),
    parts: Object.fromEntries(Object.entries(squares).map(([name, term]) => [name, Math.sqrt(sumOf(term))])),
  };
}

/** The estimate over its scale. No error counts as 0 on any scale. */
export const relativeError = ({ total, scale = 1 }: Pick<Estimate, 'total' | 'scale'>): number =>
  total === 0 ? 0 : total / scale;
