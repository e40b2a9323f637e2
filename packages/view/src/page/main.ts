// The script of a report: draws each scene and plot in the place that the page keeps for it.
import { drawPlot, drawScene } from '../draw/index.js';
import { unpackPictures } from './packing.js';

function drawAll<Item>(
  selector: string,
  items: readonly Item[],
  draw: (host: HTMLElement, item: Item) => unknown,
): void {
  document.querySelectorAll<HTMLElement>(selector).forEach((host, k) => {
    try {
      draw(host, items[k]);
    } catch (error) {
      host.textContent = `This could not be drawn: ${String(error)}`;
      reportError(error);
    }
  });
}

const { scenes, plots } = unpackPictures(document.getElementById('pictures')?.textContent ?? '');
drawAll('[data-scene]', scenes, drawScene);
drawAll('[data-plot]', plots, drawPlot);
