import { formatNumber } from '../numbers.js';
import type { Camera } from './camera.js';
import { element } from './element.js';
import type { Point } from './flow-lines.js';
import { projected } from './line-overlay.js';
import type { Exhibit } from './panel.js';
import { rasterOf } from './raster.js';

/** What is seen at a place in a picture. */
export interface Sighting {
  /** Of the surface. */
  readonly triangle?: number;
  readonly position: readonly number[];
  readonly value?: number;
}

/** The pointer is on a line within so many pixels of one of its points. */
const REACH = 10;

function onSurface(
  { model, field, lines }: Exhibit,
  camera: Camera,
  [width, height]: Point,
  [x, y]: Point,
): Sighting | undefined {
  if (!(x >= 0 && x < width && y >= 0 && y < height)) return undefined;
  const { corners, weights } = rasterOf(model, camera, width, height);
  const pixel = Math.floor(y) * width + Math.floor(x);
  const [corner, s, t] = [corners[pixel], weights[2 * pixel], weights[2 * pixel + 1]];
  if (corner < 0) return undefined;
  const { dimension, points, triangles } = model.surface;
  const mix = (valueAt: (point: number) => number): number =>
    [1 - s - t, s, t].reduce((sum, weight, k) => sum + weight * valueAt(triangles[corner + k]), 0);
  return {
    triangle: corner / 3,
    position: Array.from({ length: dimension }, (_, axis) => mix((point) => points[dimension * point + axis])),
    value: field && !lines ? mix((point) => field.values[point]) : undefined,
  };
}

/** Looks at a place in a picture of the given size, both in CSS pixels. */
export function sightingAt(exhibit: Exhibit, camera: Camera, size: Point, [x, y]: Point): Sighting | undefined {
  const { model, field, lines } = exhibit;
  const behind = onSurface(exhibit, camera, size, [x, y]);
  if (!field || !lines) return behind;
  const distances = projected(model, lines.points, camera, size).map((place) => Math.hypot(place.x - x, place.y - y));
  const nearest = distances.reduce((best, distance, k) => (distance < distances[best] ? k : best), 0);
  if (!(distances[nearest] < REACH)) return behind;
  const { dimension } = model.surface;
  const position = Array.from({ length: dimension }, (_, axis) => lines.points[dimension * nearest + axis]);
  return { triangle: behind?.triangle, position, value: field.values[nearest] };
}

/** A label beside a place in the picture, on the side that has more room. */
export function probeLabel(
  { position, value }: Sighting,
  unit = '',
  [width, height]: Point,
  [x, y]: Point,
): HTMLElement {
  const place = element('p', 'oseen-note', `at (${position.map((part) => formatNumber(part, 3)).join(', ')})`);
  const reading = value === undefined ? '' : element('strong', '', `${formatNumber(value)} ${unit}`);
  const label = element('div', 'oseen-probe', reading, place);
  const sides = [x < width / 2, y < height / 2].map((after) => (after ? '12px' : 'calc(-100% - 8px)'));
  Object.assign(label.style, { left: `${x}px`, top: `${y}px`, translate: sides.join(' ') });
  return label;
}
