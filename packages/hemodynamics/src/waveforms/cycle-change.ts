import { polyline, type Samples } from './polyline.js';

/**
 * The largest difference between the last period of a series and the one before, over the largest magnitude in the
 * last. Undefined until the series covers two periods, but for its first step.
 */
export function cycleChange(series: Samples, period: number): number | undefined {
  const { times, values } = series;
  const end = times[times.length - 1];
  if (!(end - 2 * period > times[0] - 1.01 * (times[1] - times[0]))) return undefined;
  const at = polyline(series);
  let [change, size] = [0, 0];
  for (let k = times.length - 1; times[k] > end - period * (1 - 1e-9); k--) {
    change = Math.max(change, Math.abs(values[k] - at(times[k] - period)));
    size = Math.max(size, Math.abs(values[k]));
  }
  return change === 0 ? 0 : change / Math.max(size, change);
}
