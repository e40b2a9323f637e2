/** Everything that evolves, at one time: fields by name, and the states of lumped models. It is never changed. */
export interface TimeLevel {
  readonly time: number;
  readonly values: Readonly<Record<string, Float64Array>>;
}

/** The present and as much of the past as is known, newest first. It is plain data. */
export interface State {
  readonly levels: readonly TimeLevel[];
}

/** The arrays and times of one quantity, for as far back as it is known. */
export interface History {
  readonly times: readonly number[];
  readonly arrays: readonly Float64Array[];
}

/** The newest `depth` values of a quantity. */
export function historyOf({ levels }: State, name: string, depth = Infinity): History {
  const gap = levels.findIndex(({ values }) => !Object.hasOwn(values, name));
  const known = levels.slice(0, Math.min(depth, gap < 0 ? Infinity : gap));
  return { times: known.map(({ time }) => time), arrays: known.map(({ values }) => values[name]) };
}

/** The weights that take values at `times` to their polynomial's value at `time`. */
export function lagrangeWeights(times: readonly number[], time: number): number[] {
  return times.map((own, k) =>
    times.reduce((weight, other, j) => (j === k ? weight : (weight * (time - other)) / (own - other)), 1),
  );
}

/**
 * Backward differentiation through `time` and the earlier `times`, on any steps: the derivative is
 * alpha y(time) - sum_k weights[k] y(times[k]). One earlier time gives backward Euler, and two give BDF2.
 */
export function backwardDifference(times: readonly number[], time: number): { alpha: number; weights: number[] } {
  const weights = lagrangeWeights(times, time).map((weight, k) => weight / (time - times[k]));
  return { alpha: times.reduce((sum, earlier) => sum + 1 / (time - earlier), 0), weights };
}

/** Levels lie off the heap, so a plain loop is faster than copying them to a kernel. */
function combine(weights: readonly number[], arrays: readonly Float64Array[], result: Float64Array): void {
  if (arrays.length === 0) result.fill(0);
  for (let k = 0; k < arrays.length; k += 2) {
    const [a, b] = [arrays[k], arrays[k + 1] ?? arrays[k]];
    if (a.length !== result.length) throw new RangeError(`A level has ${a.length} values, not ${result.length}.`);
    const [s, t] = [weights[k], weights[k + 1] ?? 0];
    for (let i = 0; i < result.length; i++) result[i] = (k === 0 ? 0 : result[i]) + s * a[i] + t * b[i];
  }
}

/** Writes the value at `time` of the polynomial through a history. */
export function extrapolate({ times, arrays }: History, time: number, result: Float64Array): void {
  combine(lagrangeWeights(times, time), arrays, result);
}

/** For the derivative alpha y - h of a quantity at `time`, by BDF2 where two levels are known: writes h, returns alpha. */
export function differentiate(state: State, name: string, time: number, h: Float64Array): number {
  const { times, arrays } = historyOf(state, name, 2);
  const { alpha, weights } = backwardDifference(times, time);
  combine(weights, arrays, h);
  return alpha;
}
