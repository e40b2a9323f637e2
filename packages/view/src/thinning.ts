import type { Plot, PlotSeries } from './report.js';

/** The plot in ascending order of x, without the rows whose x is not finite. */
export function sortedPlot(plot: Plot): Plot {
  const x = plot.x.values;
  const rows = Array.from(x, (_, row) => row).filter((row) => Number.isFinite(x[row]));
  rows.sort((a, b) => x[a] - x[b]);
  const pick = (series: PlotSeries): PlotSeries => ({
    ...series,
    values: Float64Array.from(rows, (row) => series.values[row]),
  });
  return { ...plot, x: pick(plot.x), series: plot.series.map(pick) };
}

export const isDrawable = (value: number, logY = false): boolean => Number.isFinite(value) && (!logY || value > 0);

/** The least and greatest drawable value in a run of rows, in the order in which they occur. */
function extremes(values: ArrayLike<number>, start: number, end: number, logY?: boolean): number[] {
  let [least, greatest] = [-1, -1];
  for (let row = start; row < end; row++) {
    if (!isDrawable(values[row], logY)) continue;
    if (least < 0 || values[row] < values[least]) least = row;
    if (greatest < 0 || values[row] > values[greatest]) greatest = row;
  }
  return least < 0 ? [NaN, NaN] : [values[Math.min(least, greatest)], values[Math.max(least, greatest)]];
}

/** Shortens a sorted plot to `limit` rows. Each run of rows leaves its two extremes, so that no spike is lost. */
export function thinnedPlot(plot: Plot, limit: number): Plot {
  const count = plot.x.values.length;
  if (count <= limit) return plot;
  const edge = (run: number): number => Math.floor((2 * run * count) / limit);
  const runs = Array.from({ length: limit / 2 }, (_, run) => [edge(run), edge(run + 1)]);
  return {
    ...plot,
    x: { ...plot.x, values: runs.flatMap(([start, end]) => [plot.x.values[start], plot.x.values[end - 1]]) },
    series: plot.series.map((series) => ({
      ...series,
      values: runs.flatMap(([start, end]) => extremes(series.values, start, end, plot.logY)),
    })),
  };
}
