/** From indicators to the numbers of those that are to be refined, in rising order. Zeros are never marked. */
export type Marking = (indicators: Float64Array) => Int32Array;

/** Indicators this close are equal, so that rounding does not break the symmetry of a mesh. */
const TIE = 1e-9;

function from(threshold: number, indicators: Float64Array): Int32Array {
  const all = new Int32Array(indicators.length).map((_, k) => k);
  return all.filter((k) => indicators[k] > 0 && indicators[k] >= threshold * (1 - TIE));
}

function checkFraction(fraction: number): void {
  if (!(fraction > 0 && fraction <= 1))
    throw new RangeError(`The fraction of a marking must be above 0 and at most 1, not ${fraction}.`);
}

/** Marks where eta_K >= fraction max eta_K. */
export function maximumMarking(fraction = 0.5): Marking {
  checkFraction(fraction);
  return (indicators) => from(fraction * indicators.reduce((a, b) => Math.max(a, b), 0), indicators);
}

/**
 * Marks the fewest that hold a fraction of the sum of eta_K^2, and those that tie with them: Doerfler, SIAM J. Numer.
 * Anal. 33 (1996) 1106-1124.
 */
export function doerflerMarking(fraction = 0.5): Marking {
  checkFraction(fraction);
  return (indicators) => {
    const rising = indicators.toSorted();
    let spare = (1 - fraction) * rising.reduce((sum, eta) => sum + eta * eta, 0);
    return from(rising.find((eta) => (spare -= eta * eta) < 0) ?? rising[rising.length - 1], indicators);
  };
}
