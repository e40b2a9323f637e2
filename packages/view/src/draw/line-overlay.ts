import type { Vector3 } from 'three';
import { levelOf } from '../color-scale.js';
import type { Lines, SceneField } from '../report.js';
import { pixelProjection, type Camera } from './camera.js';
import { PALETTE_SIZE, paletteEntry, type Coloring } from './coloring.js';
import type { Point } from './flow-lines.js';
import type { Model } from './model.js';
import { rasterOf } from './raster.js';

/** Lines are drawn in this many colours, one path for each. */
const BANDS = 64;

/** Where points of the scene fall in the picture, with their depth. */
export function projected(model: Model, points: ArrayLike<number>, camera: Camera, [width, height]: Point): Vector3[] {
  const { dimension } = model.surface;
  const toPixels = pixelProjection(camera, width, height);
  return Array.from({ length: points.length / dimension }, (_, k) =>
    model.place([0, 1, 2].map((axis) => points[dimension * k + axis])).applyMatrix4(toPixels),
  );
}

function addSegment(path: Path2D, from: Vector3, to: Vector3): void {
  path.moveTo(from.x, from.y);
  path.lineTo(to.x, to.y);
}

/** Draws the edges between points of a model whose middle is not hidden by it. */
export function drawEdges(
  context: CanvasRenderingContext2D,
  model: Model,
  edges: ArrayLike<number>,
  { scale }: Coloring,
  camera: Camera,
  size: Point,
): void {
  const [width, height] = size;
  const { depths } = rasterOf(model, camera, width, height);
  const points = projected(model, model.surface.points, camera, size);
  // An edge lies between pixel centres, so on a sloping face it is nearer than only some of the four around it.
  const isInSight = (x: number, y: number, depth: number): boolean => {
    const [column, row] = [Math.floor(x - 0.5), Math.floor(y - 0.5)];
    if (column < 0 || row < 0 || column >= width - 1 || row >= height - 1) return model.surface.dimension === 2;
    const around = [0, 1, width, width + 1].map((step) => depths[row * width + column + step]);
    return depth <= Math.max(...around) + 1e-4;
  };
  const path = new Path2D();
  for (let i = 0; i < edges.length; i += 2) {
    const [a, b] = [points[edges[i]], points[edges[i + 1]]];
    if (isInSight((a.x + b.x) / 2, (a.y + b.y) / 2, (a.z + b.z) / 2)) addSegment(path, a, b);
  }
  // Most of viridis is dark, while grey and the middle of the diverging palette are light.
  const strokeStyle = scale.kind === 'empty' || scale.kind === 'diverging' ? '#0b0f1690' : '#ffffffa0';
  Object.assign(context, { strokeStyle, lineWidth: 0.5 }).stroke(path);
}

/** Draws lines in the colours of a field that has a value at each of their points. The highest values are on top. */
export function drawLines(
  context: CanvasRenderingContext2D,
  model: Model,
  { points, segments }: Lines,
  { values }: SceneField,
  { scale, palette }: Coloring,
  camera: Camera,
  size: Point,
): void {
  const places = projected(model, points, camera, size);
  const paths = Array.from({ length: BANDS }, () => new Path2D());
  for (let i = 0; i < segments.length; i += 2) {
    const [a, b] = [segments[i], segments[i + 1]];
    const entry = paletteEntry(levelOf(scale, (values[a] + values[b]) / 2));
    if (!Number.isNaN(entry)) addSegment(paths[Math.floor((entry * BANDS) / PALETTE_SIZE)], places[a], places[b]);
  }
  Object.assign(context, model.surface.dimension === 2 ? { lineWidth: 5, lineCap: 'round' } : { lineWidth: 1 });
  paths.forEach((path, band) => {
    const entry = 4 * paletteEntry((band + 0.5) / BANDS);
    Object.assign(context, { strokeStyle: `rgb(${palette.subarray(entry, entry + 3).join()})` }).stroke(path);
  });
}
