import { boxMesh, createMesh, pointLocator, slice } from '@oseen/geometry';
import { expect, it } from 'vitest';
import { chunks, range, sum } from './inspect.js';

/** The measure of a slice, counted negative where it does not face along the normal. */
function signedMeasure({ corners }, normal) {
  const d = normal.length;
  const areas = chunks(chunks(corners, d), d).map(([a, ...others]) => {
    const [u, v] = others.map((corner) => corner.map((x, k) => x - a[k]));
    const area = v
      ? range(3).map((k) => (u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]) / 2)
      : [u[1], -u[0]];
    return sum(area.map((x, k) => x * normal[k]));
  });
  return sum(areas) / Math.hypot(...normal);
}

it.each([
  [[0.5, 0.5, 0.5], [1, 1, 1], 0.75 * Math.sqrt(3)],
  [[0.5, 0.5, 0.5], [1, -1, 0], Math.SQRT2],
  [[0.3, 0.4, 0.47], [0.1, 0.2, -1], Math.hypot(0.1, 0.2, 1)],
  [[0, 0, 0.5], [0, 0, 3], 1],
  [[0, 0, 0], [0, 0, 1], 1],
  [[0, 0, 1], [0, 0, 1], 1],
  [[0, 0, 2], [0, 0, 1], 0],
  [[0, 0, 0], [1, 1, 0], 0],
  [[0.5, 0.5], [1, 1], Math.SQRT2],
  [[0.1, 0.37], [0.2, 1], Math.hypot(0.2, 1)],
  [[0, 0], [1, 0], 1],
])('a slice of the unit box through %j with normal %j measures %f', (point, normal, measure) => {
  const mesh = boxMesh({ size: point.map(() => 1), cells: point.map(() => 4) });
  for (const nearestPiece of [false, true]) {
    expect(signedMeasure(slice(mesh, { point, normal, nearestPiece }), normal)).toBeCloseTo(measure, 12);
  }
});

it('gives each triangle its cell, and can keep one piece', () => {
  const box = boxMesh({ size: [4, 1, 1], cells: [4, 2, 2] });
  const besideGap = (cell) => cell.some((vertex) => box.points[3 * vertex] < 1 || box.points[3 * vertex] > 2);
  const mesh = createMesh({ dimension: 3, points: box.points, cells: chunks(box.cells, 4).filter(besideGap).flat() });
  const normal = [0, 0, 1];
  const whole = slice(mesh, { point: [0, 0, 0.3], normal });
  expect(signedMeasure(whole, normal)).toBeCloseTo(3, 12);
  const centers = chunks(chunks(whole.corners, 3), 3).map((corners) =>
    range(3).map((k) => sum(corners.map((x) => x[k])) / 3),
  );
  expect(centers.map((center) => pointLocator(mesh).locate(center).cell)).toEqual([...whole.cells]);
  const piece = (x) => signedMeasure(slice(mesh, { point: [x, 0.5, 0.3], normal, nearestPiece: true }), normal);
  expect([piece(1.4), piece(1.6), piece(3)]).toEqual([1, 2, 2].map((area) => expect.closeTo(area, 12)));
});
