import { ticks } from 'd3-array';
import { isConstant } from './numbers.js';
import type { SceneField } from './report.js';

/** How a field's values map to colours. */
export interface ColorScale {
  readonly kind: 'sequential' | 'diverging' | 'constant' | 'empty';
  /** The values at the ends of the colour bar. */
  readonly low: number;
  readonly high: number;
  /** The extremes of the finite values. They lie beyond the bar where outliers are clipped. */
  readonly min: number;
  readonly max: number;
  readonly ticks: readonly number[];
  /** How many values are not finite. */
  readonly missing: number;
}

/** The share of the values at each end that may be outliers. */
const TAIL = 0.01;

/** Drops a tail that would take more of the bar than all the other values together. */
function rangeWithoutOutliers(sorted: Float64Array): [number, number] {
  const tail = Math.floor(TAIL * sorted.length);
  const [min, low, high, max] = [0, tail, sorted.length - 1 - tail, sorted.length - 1].map((i) => sorted[i]);
  if (isConstant(low, high)) return [min, max];
  return [low - min > high - low ? low : min, max - high > high - low ? high : max];
}

/** Chooses the range and round ticks of a field's colour bar. */
export function colorScale({
  values,
  signed,
  range: given,
}: Pick<SceneField, 'values' | 'signed' | 'range'>): ColorScale {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  const missing = values.length - sorted.length;
  if (sorted.length === 0) return { kind: 'empty', low: NaN, high: NaN, min: NaN, max: NaN, ticks: [], missing };
  const [min, max] = [sorted[0], sorted[sorted.length - 1]];
  const range = given && !isConstant(...given) ? given : rangeWithoutOutliers(sorted);
  if (isConstant(range[0], range[1])) return { kind: 'constant', low: min, high: max, min, max, ticks: [], missing };
  const reach = Math.max(...range.map(Math.abs));
  const [low, high] = signed ? [-reach, reach] : range;
  // A field that stops just short of a round number still gets that tick.
  const slack = 0.002 * (high - low);
  const kind = signed ? 'diverging' : 'sequential';
  return { kind, low, high, min, max, ticks: ticks(low - slack, high + slack, 5), missing };
}

/** Where a value lies along the bar: from 0 to 1 unless it is clipped, and NaN unless it is finite. */
export function levelOf({ kind, low, high }: ColorScale, value: number): number {
  if (!Number.isFinite(value)) return NaN;
  return kind === 'constant' ? 0.5 : (value - low) / (high - low);
}
