import { nice, range, ticks, tickStep } from 'd3-array';
import type uPlot from 'uplot';
import { finiteRange, formatNumber, formatTicks, isConstant } from '../numbers.js';
import type { PlotSeries } from '../report.js';

// These greys read on light, on dark and on paper, so a plot need not be redrawn when the theme changes.
const [INK, GRID] = ['#76818f', '#76818f30'];
const FONT = '12px system-ui, sans-serif';

/** Gives a single value, or none, some room. */
export function openRange(min: number | null, max: number | null): [number, number] {
  if (min === null || max === null) return [0, 1];
  const margin = isConstant(min, max) ? 0.1 * Math.abs(min) || 1 : 0;
  return [min - margin, max + margin];
}

export function verticalScale(logarithmic: boolean): uPlot.Scale {
  const decades = (min: number, max: number): [number, number] => [
    Math.floor(min),
    Math.max(Math.ceil(max), Math.floor(min) + 1),
  ];
  return { range: (_, min, max) => (logarithmic ? decades(min, max) : nice(...openRange(min, max), 8)) };
}

function decadeTicks(min: number, max: number): number[] {
  const step = Math.max(1, tickStep(min, max, 6));
  return range(Math.ceil(min / step) * step, max + 0.5, step);
}

const decadeLabel = (power: number): string =>
  Math.abs(power) < 4 ? formatNumber(10 ** power, 1) : `1e${formatNumber(power)}`;

/** The power of ten that data are divided by, since uPlot draws no axis for numbers like those of a diverged run. */
export function divisorOf(series: readonly PlotSeries[]): number {
  const size = Math.max(
    0,
    ...series.flatMap(({ values }) => finiteRange(values).map(Math.abs)).filter(Number.isFinite),
  );
  return size > 1e9 || (size > 1e-300 && size < 1e-9) ? 10 ** Math.floor(Math.log10(size)) : 1;
}

/** As many as the axis has room for, but more than one. The first axis is the horizontal one. */
function roundTicks({ width, height }: uPlot, index: number, min: number, max: number): number[] {
  const room = Math.min(5, Math.floor(index === 0 ? width / 90 : height / 38));
  return [room, 3].map((count) => ticks(min, max, count)).find(({ length }) => length > 1) ?? ticks(min, max, 5);
}

/** An axis with round ticks. Its data are logarithms, or else values over `divisor()`. */
export const axis = (label: string, logarithmic: boolean, divisor = (): number => 1): uPlot.Axis => ({
  label: label || undefined,
  labelFont: FONT,
  labelSize: 20,
  font: FONT,
  stroke: INK,
  grid: { stroke: GRID, width: 1 },
  ticks: { show: false },
  splits: (chart, index, min, max) => (logarithmic ? decadeTicks(min, max) : roundTicks(chart, index, min, max)),
  values: (_, splits) => (logarithmic ? splits.map(decadeLabel) : formatTicks(splits.map((y) => y * divisor()))),
});

/** Room for the longest label of a vertical axis. */
export const axisWidth = (_: uPlot, labels: string[] | null): number =>
  12 + 7.5 * Math.max(2, ...(labels ?? []).map(({ length }) => length));
