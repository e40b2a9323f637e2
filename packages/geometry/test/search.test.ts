import { boxMesh, cellCount, curveBoundaries, pipeMesh, pointLocator } from '@oseen/geometry';
import { localityOrder } from '@oseen/geometry/internal';
import { maxDifference, seededRandom } from '@oseen/tools/testing';
import { describe, expect, it } from 'vitest';
import { chunks, distance, positionOf, randomLocation, range } from './inspect.js';

const pipe = pipeMesh({ length: 2e-3, radius: 1e-3, around: 10, along: 4, jitter: { amount: 0.3, seed: 1 } });
const curvedPipe = curveBoundaries(pipe, { wall: { center: [0, 0, 0], axis: [0, 0, 1], radius: 1e-3 } });
const boxes = [
  [7, 5],
  [4, 3, 5],
].map((cells) => boxMesh({ size: cells.map(() => 1), cells, grading: cells }));

it('localityOrder is a permutation whose runs share most of their vertices', () => {
  const mesh = boxMesh({ size: [1, 1, 1], cells: [20, 20, 20] });
  const order = localityOrder(mesh);
  expect([...order.toSorted()]).toEqual(range(cellCount(mesh)));
  // A cube of 300 cells has about 100 vertices, and a row of them 204.
  const counts = chunks(order, 300).map(
    (run) => new Set(run.flatMap((cell) => [...mesh.cells.subarray(4 * cell, 4 * cell + 4)])).size,
  );
  expect(Math.max(...counts)).toBeLessThan(170);
});

describe('pointLocator', () => {
  it.each([...boxes, pipe, curvedPipe])('recovers cells and reference coordinates in mesh %#', (mesh) => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 500; trial++) {
      const location = randomLocation(mesh, random);
      const found = pointLocator(mesh).locate(positionOf(mesh, location));
      expect(found.cell).toBe(location.cell);
      expect(maxDifference(found.reference, location.reference)).toBeLessThan(1e-11);
    }
    expect(chunks(mesh.points, mesh.dimension).filter((point) => !pointLocator(mesh).locate(point))).toEqual([]);
  });

  it.each(boxes)('clamps points to box %#', (mesh) => {
    const random = seededRandom(2);
    for (let trial = 0; trial < 200; trial++) {
      const point = range(mesh.dimension).map(() => 3 * random() - 1);
      const clamped = point.map((x) => Math.min(1, Math.max(0, x)));
      const nearest = pointLocator(mesh).nearest(point);
      expect(nearest.distance).toBeCloseTo(distance(point, clamped), 12);
      expect(distance(positionOf(mesh, nearest), clamped)).toBeLessThan(1e-7);
      expect(pointLocator(mesh).locate(point) === undefined).toBe(nearest.distance > 0);
    }
  });

  it('sees the space between chord and arc', () => {
    const ring = (r) => range(50).map((k) => [r * Math.cos(k), r * Math.sin(k), (1 + k / 60) * 1e-3]);
    expect(ring(0.995e-3).filter((point) => !pointLocator(pipe).locate(point)).length).toBeGreaterThan(25);
    expect(ring(0.995e-3).filter((point) => !pointLocator(curvedPipe).locate(point))).toEqual([]);
    for (const r of [1.005e-3, 5e-3]) {
      for (const point of ring(r)) {
        const nearest = pointLocator(curvedPipe).nearest(point);
        expect(Math.abs(nearest.distance - (r - 1e-3))).toBeLessThan(3e-6);
        expect(distance(positionOf(curvedPipe, nearest), point)).toBeCloseTo(nearest.distance, 15);
      }
    }
  });

  it('refuses a point that is not one', () => {
    expect(() => pointLocator(pipe).locate([0, 0])).toThrow(/3 finite coordinates/);
    expect(() => pointLocator(pipe).nearest([0, NaN, 0])).toThrow(/3 finite coordinates/);
  });
});
