import { Euler, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { boxMesh } from '@oseen/geometry';
import { meshSurface } from '@oseen/view';
import { homeCamera, pixelProjection } from '../src/draw/camera.js';
import { arrows, streamlines } from '../src/draw/flow-lines.js';
import { createModel } from '../src/draw/model.js';
import { rasterize } from '../src/draw/raster.js';

function flowOf(velocity: (x: number, y: number) => number[]) {
  const component = (k: number) =>
    new Float32Array(200 * 200).map((_, i) => velocity((i % 200) - 99.5, Math.floor(i / 200) - 99.5)[k]);
  return { width: 200, height: 200, right: component(0), down: component(1) };
}

describe('the opening view', () => {
  it.each([1e-6, 1e3])('lays a slanted slab of size %d across the frame, broad side on', (unit) => {
    const slab = meshSurface(boxMesh({ size: [0.1, 10, 3], cells: [1, 10, 3] }));
    const move = (point: Vector3) =>
      point
        .applyEuler(new Euler(0.4, 1.1, 2.3))
        .addScalar(500)
        .multiplyScalar(unit);
    for (let i = 0; i < slab.points.length; i += 3)
      move(new Vector3().fromArray(slab.points, i)).toArray(slab.points, i);
    const model = createModel(slab);
    const { corners } = rasterize(model.positions, pixelProjection(homeCamera(model), 300, 90), 300, 90);
    const covered = [...corners.keys()].filter((pixel) => corners[pixel] >= 0);
    expect(covered.length / corners.length).toBeGreaterThan(0.65);
    expect(covered.filter((pixel) => pixel < 300 || pixel >= 300 * 89 || [0, 299].includes(pixel % 300))).toEqual([]);
  });
});

describe('flow lines', () => {
  it('follow the circles of a vortex once round, in its sense', () => {
    const lines = streamlines(
      flowOf((x, y) => (Math.hypot(x, y) < 95 ? [-y, x] : [NaN, NaN])),
      16,
    );
    expect(lines.length).toBeGreaterThanOrEqual(4);
    for (const line of lines) {
      const radii = line.map(([x, y]) => Math.hypot(x - 100, y - 100));
      expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(1);
      expect(line.length).toBeLessThan(2 * Math.PI * radii[0] + 4);
      const [[x, y], [nextX, nextY]] = line;
      expect((x - 100) * (nextY - y) - (y - 100) * (nextX - x)).toBeGreaterThan(0);
    }
  });

  it('end in a sink, and are absent at rest', () => {
    const lines = streamlines(
      flowOf((x, y) => [-x, -y]),
      16,
    );
    expect(lines.length).toBeGreaterThan(10);
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(160);
    for (const draw of [streamlines, arrows])
      expect(
        draw(
          flowOf(() => [0, 0]),
          16,
        ),
      ).toEqual([]);
  });
});
