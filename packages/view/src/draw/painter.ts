import type { Camera } from './camera.js';
import type { Coloring } from './coloring.js';

/** Paints one model. */
export interface Painter {
  /** Covers an empty canvas, leaving it transparent round the model. */
  paint(context: CanvasRenderingContext2D, coloring: Coloring, camera: Camera): void;
  dispose(): void;
}
