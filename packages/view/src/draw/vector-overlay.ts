import { finiteRange } from '../numbers.js';
import type { SceneField } from '../report.js';
import { pixelProjection, type Camera } from './camera.js';
import { arrows, streamlines, type PixelFlow, type Point } from './flow-lines.js';
import type { Model } from './model.js';
import { interpolate, rasterize } from './raster.js';

/** Flow in the plane that is slower than this share of the largest component is the solver's noise. */
const NOISE = 1e-5;

function pixelFlow(model: Model, vectors: ArrayLike<number>, camera: Camera, width: number, height: number): PixelFlow {
  const { points, triangles, axes = [0, 1] } = model.surface;
  const components = (2 * vectors.length) / points.length;
  const largest = Math.max(...finiteRange(vectors).map(Math.abs));
  const raster = rasterize(model.positions, pixelProjection(camera, width, height), width, height);
  const [right, down] = (components === 3 ? axes : [0, 1]).map((axis, k) =>
    interpolate(raster, (corner) => ((k === 0 ? 1 : -1) * vectors[components * triangles[corner] + axis]) / largest),
  );
  right.forEach((u, pixel) => {
    if (u ** 2 + down[pixel] ** 2 < NOISE ** 2) right[pixel] = down[pixel] = 0;
  });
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
  { vectors, vectorStyle, signed }: SceneField,
  camera: Camera,
  [width, height]: Point,
): void {
  if (!vectors || model.surface.dimension !== 2) return;
  const flow = pixelFlow(model, vectors, camera, width, height);
  const path = new Path2D();
  for (const line of vectorStyle === 'arrows' ? arrows(flow, 22) : streamlines(flow, 16)) {
    path.moveTo(...line[0]);
    for (const point of line) path.lineTo(...point);
    if (vectorStyle === 'arrows') addHead(path, line[0], line[1]);
    for (let k = Math.min(90, line.length >> 1); k >= 8 && k < line.length; k += 180)
      addHead(path, line[k - 8], line[k]);
  }
  context.save();
  context.scale(context.canvas.width / width, context.canvas.height / height);
  context.globalCompositeOperation = 'source-atop';
  context.lineJoin = context.lineCap = 'round';
  // A faint edge of the opposite tone keeps the lines visible at both ends of the palette.
  const [edge, core] = signed ? ['#ffffff30', '#101820b0'] : ['#00000048', '#ffffffd8'];
  Object.assign(context, { strokeStyle: edge, lineWidth: 2.4 }).stroke(path);
  Object.assign(context, { strokeStyle: core, lineWidth: 1 }).stroke(path);
  context.restore();
}
