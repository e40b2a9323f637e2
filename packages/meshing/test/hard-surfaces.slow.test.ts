import { boundarySurface, meshMeasure } from '@oseen/geometry';
import { bifurcationSurface, examineSurface, fillSurface } from '@oseen/meshing';
import { describe, expect, test } from 'vitest';
import { capsOf, expectFitForFlow, relativeError } from './checks.js';
import { coil, moved, revolve, surfaceOf, sweep, tilt, triples, tube } from './surfaces.js';

const COARSE = { perRadius: 1.7 };

/** A tube with its ends torn off along the edges of its triangles. */
function torn() {
  const whole = tube(6, 24, 24);
  const points = triples(whole.points);
  return surfaceOf(
    points,
    triples(whole.triangles).filter((corners) =>
      corners.every((v) => Math.abs(points[v][2] - 3 + 0.5 * points[v][0]) < 2),
    ),
  );
}

test.each([
  ['a tube', tube()],
  ['a tiny tube far from the origin', moved(tube(), (point) => tilt(point).map((x) => 1e-3 + 1e-7 * x))],
  [
    'needles from CAD',
    moved(
      revolve(
        [
          [1, 0],
          [1, 12],
        ],
        96,
      ),
      tilt,
    ),
  ],
  [
    'a sudden expansion',
    revolve([
      [1, 0],
      [1, 4],
      [2.5, 4],
      [2.5, 9],
    ]),
  ],
  [
    'a 90% stenosis',
    sweep(16, 50, (s, cos, sin) => [cos, sin].map((x) => x * (1 - 0.9 * Math.exp(-((8 * s - 4) ** 2)))).concat(8 * s)),
  ],
  ['turns that nearly touch', coil(0.025)],
  ['slanting ends', sweep(24, 12, (s, cos, sin) => [cos, sin, 6 * s + (2 * s - 1) * 1.5 * cos])],
  ['torn ends', torn()],
])('%s fills with good cells, and keeps its volume', (_, surface) => {
  const mesh = fillSurface(surface, COARSE);
  expectFitForFlow(mesh, 1);
  expect(relativeError(meshMeasure(mesh), examineSurface(surface).volume)).toBeLessThan(0.02);
});

describe('a bifurcation', () => {
  const options = { radius: 1, length: 4, outlet1: { radius: 0.7, angle: 90 }, outlet2: { length: 5, angle: 30 } };

  test('has the ends that were asked for, under their names whatever their size', () => {
    const mesh = fillSurface(bifurcationSurface({ ...options, aneurysm: { radius: 1 } }), COARSE);
    expectFitForFlow(mesh, 2);
    const centers = [
      [0, 0, 0],
      [4, 0, 4],
      [-2.5, 0, 4 + 2.5 * Math.sqrt(3)],
    ];
    capsOf(mesh).forEach(({ measure, centroid }, i) => {
      expect(relativeError(measure, Math.PI * [1, 0.7, 2 ** (-1 / 3)][i] ** 2)).toBeLessThan(0.02);
      expect(centroid).toEqual(centers[i].map((x) => expect.closeTo(x, 1)));
    });
    expect(examineSurface(boundarySurface(mesh)).defects).toEqual([]);
  });

  test.each([
    [{ outlet1: { angle: 2 }, outlet2: { angle: 2 } }, /outlet1 has not come clear of outlet2/],
    [{ aneurysm: { radius: 1, offset: 9 } }, /does not touch/],
    [{ outlet1: { radius: 1e-3 } }, /too large beside/],
    [{ radius: -1 }, /positive/],
  ])('refuses %j', (change, message) => expect(() => bifurcationSurface({ ...options, ...change })).toThrow(message));
});
