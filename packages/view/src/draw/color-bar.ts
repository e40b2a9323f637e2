import { levelOf, type ColorScale } from '../color-scale.js';
import { digitsToResolve, formatNumber, formatTicks } from '../numbers.js';
import { PALETTE_SIZE, type Coloring } from './coloring.js';
import { contextOf, element, percent } from './element.js';

function describe({ kind, low, high, min, max, missing }: ColorScale, unit?: string): string {
  if (kind === 'empty') return 'No finite values.';
  const suffix = unit ? ` ${unit}` : '';
  const gaps = missing > 0 ? ` Grey: no finite value at ${formatNumber(missing)} point${missing > 1 ? 's' : ''}.` : '';
  if (kind === 'constant') return `Constant at ${formatNumber(min)}${suffix}.${gaps}`;
  const digits = Math.max(4, digitsToResolve(Math.max(-low, high), (high - low) / 10));
  // Rounding noise about zero is shown as zero.
  const show = (value: number): string => formatNumber(Math.abs(value) < 1e-10 * (high - low) ? 0 : value, digits);
  const ends = [...(min < low ? [`below ${show(low)}`] : []), ...(max > high ? [`above ${show(high)}`] : [])];
  const clipping = ends.length > 0 ? ` Colours are clipped ${ends.join(' and ')}.` : '';
  return `From ${show(min)} to ${show(max)}${suffix}.${clipping}${gaps}`;
}

/** A colour bar with its ticks, and a line that gives the extremes and says what the colours leave out. */
export function colorBar({ scale, palette }: Coloring, unit?: string): HTMLElement[] {
  const caption = element('p', 'oseen-note', describe(scale, unit));
  if (scale.kind === 'empty') return [caption];
  // Unlike a CSS gradient, a canvas is printed.
  const bar = Object.assign(element('canvas', ''), { width: PALETTE_SIZE, height: 1 });
  contextOf(bar).putImageData(new ImageData(palette, PALETTE_SIZE), 0, 0);
  const labels = formatTicks(scale.ticks);
  const crowded = labels.length * Math.max(...labels.map(({ length }) => length + 1)) > 42;
  const ticks = scale.ticks.map((value, k) => {
    const skipped = crowded && (k - scale.ticks.indexOf(0)) % 2 !== 0;
    const tick = element('span', '', skipped ? '' : labels[k]);
    tick.style.left = percent(levelOf(scale, value));
    return tick;
  });
  return [element('div', 'oseen-bar', bar, ...ticks), caption];
}
