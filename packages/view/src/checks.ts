import type { Plot, Scene } from './report.js';

function expectLength(owner: string, what: string, found: number, ...allowed: number[]): void {
  if (allowed.includes(found)) return;
  throw new RangeError(`In "${owner}", "${what}" has ${found} numbers, but needs ${allowed.join(' or ')}.`);
}

/** Throws a `RangeError` if the scene's arrays do not fit together. */
export function checkScene({ title, dimension, points, triangles, fields, markers = [] }: Scene): void {
  const count = Math.ceil(points.length / dimension);
  expectLength(title, 'points', points.length, count * dimension);
  expectLength(title, 'triangles', triangles.length, 3 * Math.ceil(triangles.length / 3));
  for (let i = 0; i < points.length; i++) {
    if (!Number.isFinite(points[i])) throw new RangeError(`In "${title}", a coordinate is ${points[i]}.`);
  }
  for (let i = 0; i < triangles.length; i++) {
    if (Number.isInteger(triangles[i]) && triangles[i] >= 0 && triangles[i] < count) continue;
    throw new RangeError(`In "${title}", a triangle uses point ${triangles[i]}, but there are ${count} points.`);
  }
  for (const { label, values, vectors } of fields) {
    expectLength(title, label, values.length, count);
    if (vectors) expectLength(title, `${label} vectors`, vectors.length, 2 * count, 3 * count);
  }
  for (const { label, position } of markers) expectLength(title, label, position.length, dimension);
}

/** Throws a `RangeError` if a series does not have one value for each x. */
export function checkPlot({ title, x, series }: Plot): void {
  for (const { label, values } of series) expectLength(title, label, values.length, x.values.length);
}
