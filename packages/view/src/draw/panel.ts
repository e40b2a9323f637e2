import type { Marker, SceneField } from '../report.js';
import { placeMarkers } from './annotations.js';
import type { Camera } from './camera.js';
import { colorBar } from './color-bar.js';
import { createColoring } from './coloring.js';
import { contextOf, element } from './element.js';
import type { Model } from './model.js';
import type { Painter } from './painter.js';
import { drawVectors } from './vector-overlay.js';

/** The picture of one field, with its name and colour bar. */
export interface Panel {
  readonly figure: HTMLElement;
  /** The frame of the picture. */
  readonly stage: HTMLElement;
  /** Takes effect at the next `paint`. */
  setField(field: SceneField): void;
  /** A draft is quicker: it has one sample per CSS pixel, where a final picture has four. */
  paint(camera: Camera, draft: boolean): void;
}

export function createPanel(model: Model, painter: Painter, markers: readonly Marker[], first: SceneField): Panel {
  const [canvas, labels] = [element('canvas', ''), element('div', 'oseen-markers')];
  const stage = Object.assign(element('div', 'oseen-stage', canvas, labels), { role: 'img' });
  const [caption, legend] = [element('figcaption', ''), element('div', 'oseen-legend')];
  const figure = element('figure', 'oseen-panel', caption, stage, legend);
  let [field, coloring] = [first, createColoring(model, first)];
  const describe = (): void => {
    stage.ariaLabel = field.label;
    caption.replaceChildren(field.label, ' ', element('span', 'oseen-note', field.unit ?? ''));
    legend.replaceChildren(...colorBar(coloring, field.unit));
  };
  describe();
  return {
    figure,
    stage,
    setField(next) {
      [field, coloring] = [next, createColoring(model, next)];
      describe();
    },
    paint(camera, draft) {
      const { clientWidth: width, clientHeight: height } = stage;
      if (width === 0 || height === 0) return;
      const samples = draft ? 1 : 2;
      const context = contextOf(Object.assign(canvas, { width: samples * width, height: samples * height }));
      painter.paint(context, coloring, camera);
      drawVectors(context, model, field, camera, [width, height]);
      placeMarkers(labels, model, markers, camera);
    },
  };
}
