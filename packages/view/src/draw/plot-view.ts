import uPlot from 'uplot';
import { checkPlot } from '../checks.js';
import { formatNumber } from '../numbers.js';
import type { Plot, Quantity, PlotSeries } from '../report.js';
import { sortedPlot } from '../thinning.js';
import { element } from './element.js';
import { axis, axisWidth, divisorOf, openRange, verticalScale } from './plot-axis.js';

/** A plot in a page. */
export interface PlotView {
  /** Shows new values of the same series. */
  update(plot: Plot): void;
  dispose(): void;
}

/** The options of `drawPlot`. */
export interface PlotOptions {
  /** A low plot, which leaves it to the page to name the horizontal axis, and the vertical one if there is just one. */
  readonly compact?: boolean;
}

const COLORS = ['#2f7ed8', '#e0682b', '#1a9e77', '#c94f9b', '#8a6fdf', '#b8920a', '#1fa6bd', '#d64550'];
const DASHES = [[], [8, 4], [2, 4]];

const withUnit = ({ label, unit }: Quantity): string => (unit ? `${label} (${unit})` : label);

const withSameUnit = ({ series }: Plot, unit = ''): PlotSeries[] =>
  series.filter((other) => (other.unit ?? '') === unit);

/** What uPlot is given, and what each series was divided by. */
function dataOf(plot: Plot): { columns: uPlot.AlignedData; divisors: number[] } {
  checkPlot(plot);
  const { x, series, logY } = sortedPlot(plot);
  const divisors = series.map(({ unit }) => divisorOf(withSameUnit(plot, unit)));
  const heights = series.map(({ values }, k) =>
    Array.from(values, (value) => {
      const y = logY ? Math.log10(value) : value / divisors[k];
      return Number.isFinite(y) ? y : null;
    }),
  );
  return { columns: [Array.from(x.values, (at) => (plot.logX ? Math.log10(at) : at)), ...heights], divisors };
}

function optionsOf(
  plot: Plot,
  compact: boolean,
  divisor: (series: number) => number,
): Omit<uPlot.Options, 'width' | 'height'> {
  const { x, series, logY = false, logX = false } = plot;
  const units = [...new Set(series.map(({ unit = '' }) => unit))];
  const scaleOf = (unit = ''): string => `y${units.indexOf(unit)}`;
  const verticalAxes = units.map((unit, k): uPlot.Axis => {
    const members = withSameUnit(plot, unit);
    const label = members.length === 1 ? withUnit(members[0]) : unit;
    const plain = axis(compact && units.length === 1 ? '' : label, logY, () => divisor(series.indexOf(members[0])));
    return { ...plain, scale: scaleOf(unit), size: axisWidth, ...(k > 0 && { side: 1, grid: { show: false } }) };
  });
  const lines = series.map((member, k): uPlot.Series => {
    const stroke = COLORS[k % COLORS.length];
    return {
      label: units.length > 1 ? withUnit(member) : member.label,
      scale: scaleOf(member.unit),
      stroke,
      width: 1.5,
      pxAlign: false,
      dash: DASHES[Math.floor(k / COLORS.length) % DASHES.length].map((length) => length * devicePixelRatio),
      points: { size: 5, fill: stroke, space: 20 },
      value: (_, y: number | null) => (y === null ? '' : formatNumber(logY ? 10 ** y : y * divisor(k), 5)),
    };
  });
  return {
    padding: [compact ? 10 : null, units.length > 1 ? 0 : compact ? 16 : 32, null, null],
    scales: {
      x: { time: false, ...(logX ? verticalScale(true) : { range: (_, min, max) => openRange(min, max) }) },
      ...Object.fromEntries(units.map((unit) => [scaleOf(unit), verticalScale(logY)])),
    },
    axes: [{ ...axis(compact ? '' : withUnit(x), logX), size: 26 }, ...verticalAxes],
    series: [
      { label: x.label, value: (_, at: number | null) => (at === null ? '' : formatNumber(logX ? 10 ** at : at, 5)) },
      ...lines,
    ],
    legend: { markers: { dash: (_, k) => ['solid', 'dashed', 'dotted'][Math.floor((k - 1) / COLORS.length) % 3] } },
  };
}

/** Appends a plot to `host`. Dragging zooms in, a double click zooms out, and a click on a name hides its series. */
export function drawPlot(host: HTMLElement, plot: Plot, { compact = false }: PlotOptions = {}): PlotView {
  const height = compact ? 116 : 260;
  let data = dataOf(plot);
  const root = host.appendChild(element('div', 'oseen-plot'));
  const chart = new uPlot(
    { ...optionsOf(plot, compact, (k) => data.divisors[k]), width: root.clientWidth, height },
    data.columns,
    root,
  );
  const observer = new ResizeObserver(() => {
    if (root.clientWidth !== chart.width) chart.setSize({ width: root.clientWidth, height });
  });
  observer.observe(root);
  return {
    update(next) {
      data = dataOf(next);
      chart.setData(data.columns);
    },
    dispose() {
      observer.disconnect();
      chart.destroy();
      root.remove();
    },
  };
}
