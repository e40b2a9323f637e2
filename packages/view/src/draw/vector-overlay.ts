import { finiteRange } from '../numbers.js';
import type { SceneField } from '../report.js';
import type { Camera } from './camera.js';
import { arrows, streaks, streamlines, type PixelFlow, type Point } from './flow-lines.js';
import type { Model } from './model.js';
import { interpolate, rasterOf } from './raster.js';

/** Flow in the plane that is slower than this share of the largest component is the solver's noise. */
const NOISE = 1e-5;

const STYLES = {
  streamlines: (flow: PixelFlow) => streamlines(flow, 16),
  streaks: (flow: PixelFlow) => streaks(flow, 24),
  arrows: (flow: PixelFlow) => arrows(flow, 22),
};

function pixelFlow(model: Model, vectors: ArrayLike<number>, camera: Camera, width: number, height: number): PixelFlow {
  const { points, triangles, axes = [0, 1] } = model.surface;
  const components = (2 * vectors.length) / points.length;
  const largest = Math.max(...finiteRange(vectors).map(Math.abs));
  const raster = rasterOf(model, camera, width, height);
  const [right, down] = (components === 3 ? axes : [0, 1]).map((axis, k) =>
    interpolate(
      raster,
      new Float32Array(triangles.length).map(
        (_, corner) => ((k === 0 ? 1 : -1) * vectors[components * triangles[corner] + axis]) / largest,
      ),
    ),
  );
  for (let pixel = 0; pixel < right.length; pixel++) {
    if (right[pixel] * right[pixel] + down[pixel] * down[pixel] < NOISE * NOISE) right[pixel] = down[pixel] = 0;
  }
  return { width, height, right, down };
}

function addHead(path: Path2D, from: Point, tip: Point): void {
  const angle = Math.atan2(tip[1] - from[1], tip[0] - from[0]);
  const size = Math.min(5, 0.6 * Math.hypot(tip[0] - from[0], tip[1] - from[1]));
  const barb = (turn: number): Point => [
    tip[0] - size * Math.cos(angle + turn),
    tip[1] - size * Math.sin(angle + turn),
  ];
  path.moveTo(...barb(0.5));
  path.lineTo(...tip);
  path.lineTo(...barb(-0.5));
}

/** Draws the vectors of a field on a 2D model, in a picture of the given size in CSS pixels. */
export function drawVectors(
  context: CanvasRenderingContext2D,
  model: Model,
  { vectors, vectorStyle = 'streamlines', signed }: SceneField,
  camera: Camera,
  [width, height]: Point,
): void {
  if (!vectors || model.surface.dimension !== 2) return;
  const flow = pixelFlow(model, vectors, camera, width, height);
  const path = new Path2D();
  for (const line of STYLES[vectorStyle](flow)) {
    path.moveTo(...line[0]);
    for (const point of line) path.lineTo(...point);
    if (vectorStyle !== 'streamlines') addHead(path, line[line.length - 2], line[line.length - 1]);
    for (let k = Math.min(90, line.length >> 1); k >= 8 && k < line.length; k += 180)
      addHead(path, line[k - 8], line[k]);
  }
  context.save();
  context.globalCompositeOperation = 'source-atop';
  context.lineJoin = context.lineCap = 'round';
  // A faint edge of the opposite tone keeps the lines visible at both ends of the palette.
  const [edge, core] = signed ? ['#ffffff30', '#101820b0'] : ['#00000048', '#ffffffd8'];
  // Wide lines take many times as long to draw, which a moving picture cannot afford.
  if (vectorStyle !== 'streaks') Object.assign(context, { strokeStyle: edge, lineWidth: 2.4 }).stroke(path);
  Object.assign(context, { strokeStyle: core, lineWidth: 1 }).stroke(path);
  context.restore();
}
