import { placeMarkers } from './annotations.js';
import type { Camera } from './camera.js';
import { colorBar } from './color-bar.js';
import { createColoring, greyColoring, type Coloring } from './coloring.js';
import { contextOf, element } from './element.js';
import { drawEdges, drawLines } from './line-overlay.js';
import type { LivePicture } from './live-view.js';
import type { Model } from './model.js';
import type { Painter } from './painter.js';
import { drawVectors } from './vector-overlay.js';

/** What a panel shows. */
export interface Exhibit extends Omit<LivePicture, 'surface' | 'extent'> {
  readonly model: Model;
  readonly painter: Painter;
}

/** The picture of one field, with its name and colour bar. */
export interface Panel {
  readonly figure: HTMLElement;
  /** The frame of the picture. */
  readonly stage: HTMLElement;
  readonly canvas: HTMLCanvasElement;
  /** Takes effect at the next `paint`, and returns the field's colours. */
  show(exhibit: Exhibit): Coloring;
  /** With so many samples along a CSS pixel. */
  paint(camera: Camera, samples: number): void;
}

const FAINT = 0.3;

function fade(context: CanvasRenderingContext2D, width: number, height: number): void {
  context.save();
  Object.assign(context, { globalCompositeOperation: 'destination-in', globalAlpha: FAINT });
  context.fillRect(0, 0, width, height);
  context.restore();
}

export function createPanel(): Panel {
  const [canvas, labels] = [element('canvas', ''), element('div', 'oseen-markers')];
  const stage = Object.assign(element('div', 'oseen-stage', canvas, labels), { role: 'img' });
  const [caption, legend] = [element('figcaption', ''), element('div', 'oseen-legend')];
  let shown: (Exhibit & { readonly coloring: Coloring }) | undefined;
  let markersPlacedFor: readonly unknown[] = [];
  return {
    figure: element('figure', 'oseen-panel', caption, stage, legend),
    stage,
    canvas,
    show(exhibit) {
      const { model, field, lines } = exhibit;
      const coloring = field ? createColoring(lines ? [] : model.surface.triangles, field) : greyColoring(model);
      stage.ariaLabel = field?.label ?? 'The shape of the mesh';
      caption.replaceChildren(field?.label ?? '', ' ', element('span', 'oseen-note', field?.unit ?? ''));
      legend.replaceChildren(...(field ? colorBar(coloring, field.unit) : []));
      shown = { ...exhibit, coloring };
      return coloring;
    },
    paint(camera, samples) {
      const { clientWidth: width, clientHeight: height } = stage;
      if (!shown || width === 0 || height === 0) return;
      const { model, painter, markers, field, lines, edges, coloring } = shown;
      const context = contextOf(
        Object.assign(canvas, { width: Math.round(samples * width), height: Math.round(samples * height) }),
      );
      const ofSurface = lines ? greyColoring(model) : coloring;
      painter.paint(context, ofSurface, camera);
      context.scale(canvas.width / width, canvas.height / height);
      if (edges) drawEdges(context, model, edges, ofSurface, camera, [width, height]);
      if (field && lines) {
        fade(context, width, height);
        drawLines(context, model, lines, field, coloring, camera, [width, height]);
      } else if (field) drawVectors(context, model, field, camera, [width, height]);
      const placement = [model, markers, camera, width, height];
      if (placement.some((part, k) => part !== markersPlacedFor[k])) placeMarkers(labels, model, markers ?? [], camera);
      markersPlacedFor = placement;
    },
  };
}
