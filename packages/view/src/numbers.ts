const withMinusSigns = (text: string): string => text.replaceAll('-', '−');

const exponential = (value: number, digits: number): string =>
  value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e');

const fixed = (value: number, decimals: number): string =>
  value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });

const decade = (value: number): number => Number(value.toExponential(10).split('e')[1]);

/** A number to so many significant digits. Whole numbers below a billion, which are mostly counts, stay exact. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : withMinusSigns(value > 0 ? '∞' : '-∞');
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return withMinusSigns(fixed(value + 0, 0));
  const power = decade(Number(value.toPrecision(digits)));
  if (power < -3 || power >= Math.max(6, digits)) return withMinusSigns(exponential(value, digits));
  return withMinusSigns(fixed(value, Math.max(0, digits - 1 - power)));
}

/** The significant digits that resolve `step` in numbers as large as `size`. */
export const digitsToResolve = (size: number, step: number): number =>
  Math.max(1, Math.min(15, decade(size) - decade(step) + 1));

/** Labels for evenly spaced round numbers, all in one notation and with just the digits that tell them apart. */
export function formatTicks(ticks: readonly number[]): string[] {
  if (ticks.length < 2) return ticks.map((tick) => formatNumber(tick));
  const size = Math.max(...ticks.map(Math.abs));
  const step = Number((ticks[1] - ticks[0]).toPrecision(2));
  const label = (tick: number): string =>
    size < 1e-3 || size >= 1e6
      ? exponential(tick, digitsToResolve(size, step))
      : fixed(tick, Math.max(0, -decade(step)));
  return ticks.map((tick) => (tick === 0 ? '0' : withMinusSigns(label(tick))));
}

/** Whether a range is no more than the rounding errors of a computation. */
export const isConstant = (min: number, max: number): boolean => max - min <= 1e-10 * Math.max(-min, max);

/** The least and greatest finite value of one component in every `stride`; infinite if there is none. */
export function finiteRange(values: ArrayLike<number>, first = 0, stride = 1): [number, number] {
  let [min, max] = [Infinity, -Infinity];
  for (let i = first; i < values.length; i += stride) {
    if (!Number.isFinite(values[i])) continue;
    min = Math.min(min, values[i]);
    max = Math.max(max, values[i]);
  }
  return [min, max];
}
