import { levelOf } from '../color-scale.js';
import { formatTicks } from '../numbers.js';
import { PALETTE_SIZE, type Coloring } from './coloring.js';
import { contextOf, element } from './element.js';

/** In the picture's pixels, of which there are two to a CSS pixel. */
const [FOOT, BAR_HEIGHT, MAX_BAR_WIDTH] = [150, 20, 880];

/** A painted picture on white, with its title and colour bar beneath it, as PNG. */
export function snapshotOf(picture: HTMLCanvasElement, title: string, { scale, palette }: Coloring): Promise<Blob> {
  const { width, height } = picture;
  const sheet = Object.assign(element('canvas', ''), { width, height: height + FOOT });
  const context = contextOf(sheet);
  Object.assign(context, { fillStyle: '#fff' }).fillRect(0, 0, width, sheet.height);
  context.drawImage(picture, 0, 0);
  Object.assign(context, { fillStyle: '#1b2430', textAlign: 'center', font: '26px system-ui, sans-serif' });
  context.fillText(title, width / 2, height + 40, width);
  if (scale.kind !== 'empty') {
    const length = Math.min(MAX_BAR_WIDTH, 0.8 * width);
    const [left, top] = [(width - length) / 2, height + 62];
    const bar = Object.assign(element('canvas', ''), { width: PALETTE_SIZE, height: 1 });
    contextOf(bar).putImageData(new ImageData(palette, PALETTE_SIZE), 0, 0);
    context.drawImage(bar, left, top, length, BAR_HEIGHT);
    const ticks = scale.kind === 'constant' ? [scale.min] : scale.ticks;
    formatTicks(ticks).forEach((label, k) => {
      const x = left + length * levelOf(scale, ticks[k]);
      context.fillRect(x - 1, top + BAR_HEIGHT, 2, 8);
      context.fillText(label, x, top + BAR_HEIGHT + 36);
    });
  }
  return new Promise((resolve, reject) =>
    sheet.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The browser could not encode the picture.')))),
  );
}
