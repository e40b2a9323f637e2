import { cellCount, meshMeasure, surfaceMeasures } from '@oseen/geometry';
import { fillSurface } from '@oseen/meshing';
import { describe, expect, test } from 'vitest';
import { capsOf, expectFitForFlow, relativeError } from './checks.js';
import { moved, revolve, sweep, tube } from './surfaces.js';

const COARSE = { perRadius: 1.7 };

test('a coarse mesh keeps the areas and the planes of its caps, and the face of a step', () => {
  const mesh = fillSurface(
    revolve(
      [
        [2, 0],
        [2, 4],
        [1, 4],
        [1, 7],
      ],
      96,
    ),
    COARSE,
  );
  capsOf(mesh).forEach(({ measure, centroid }, i) => {
    expect(relativeError(measure, [4, 1][i] * Math.PI)).toBeLessThan(0.005);
    expect(centroid[2]).toBeCloseTo([0, 7][i], 12);
  });
  const step = mesh.boundaries[0].facets.filter((facet) => surfaceMeasures(mesh, [facet]).normal[2] > 1 - 1e-9);
  expect(relativeError(surfaceMeasures(mesh, step).measure, 3 * Math.PI)).toBeLessThan(0.01);
});

test('the same surface gives the same mesh, also in another unit', () => {
  const [mesh, again, scaled] = [1, 1, 2 ** -20].map((factor) =>
    fillSurface(
      moved(tube(), (point) => point.map((x) => factor * x)),
      COARSE,
    ),
  );
  expect(again).toEqual(mesh);
  expect(scaled.cells).toEqual(mesh.cells);
});

describe('options', () => {
  /** The side of an equilateral triangle of the mean area. */
  const wallEdge = (mesh) => {
    const { facets } = mesh.boundaries[0];
    return Math.sqrt((4 * surfaceMeasures(mesh, facets).measure) / facets.length / Math.sqrt(3));
  };

  test('size is the edge length, and wall grading divides it at the wall only', () => {
    const [even, graded] = [{ size: 0.25 }, { size: 0.5, wallGrading: 2 }].map((options) =>
      fillSurface(tube(), options),
    );
    for (const mesh of [even, graded]) {
      expectFitForFlow(mesh, 1);
      expect(relativeError(wallEdge(mesh), 0.25)).toBeLessThan(0.15);
    }
    expect(cellCount(graded)).toBeLessThan(0.75 * cellCount(even));
  });

  test('the size follows the radius, so that a vessel twice as wide takes half the cells', () => {
    const [thin, wide] = [1, 2].map((r) =>
      cellCount(
        fillSurface(
          revolve([
            [r, 0],
            [r, 12],
          ]),
          COARSE,
        ),
      ),
    );
    expect(relativeError(thin, 2 * wide)).toBeLessThan(0.2);
  });

  test('extensions are straight tubes of so many diameters', () => {
    const mesh = fillSurface(tube(4, 48), { ...COARSE, extensions: 1.5 });
    expectFitForFlow(mesh, 1);
    expect(capsOf(mesh).map(({ centroid }) => centroid[2])).toEqual([expect.closeTo(-3, 1), expect.closeTo(6.4, 1)]);
    expect(relativeError(meshMeasure(mesh), Math.PI * (3 + (4 * 2.44) / 3 + 0.64 * 2.4))).toBeLessThan(0.01);
  });

  test('an extension that would hit the vessel is refused', () => {
    const hook = sweep(12, 30, (s, cos, sin) => [(3 + cos) * Math.cos(5.8 * s), (3 + cos) * Math.sin(5.8 * s), sin]);
    expect(() => fillSurface(hook, { extensions: 2 })).toThrow(/extension of \w+ runs into the vessel at \(/);
  });

  test('too small a size is refused from an estimate, with one that would do', () => {
    expect(() => fillSurface(tube(), { size: 1e-9 })).toThrow(/limit is 3000000/);
    let advice = '';
    try {
      fillSurface(tube(), { size: 0.01, maxCells: 4000 });
    } catch (error) {
      advice = error.message;
    }
    const cells = cellCount(
      fillSurface(tube(), { size: Number(/size of ([\d.]+) or more/.exec(advice)[1]), maxCells: 4000 }),
    );
    expect(cells).toBeGreaterThan(2000);
    expect(cells).toBeLessThan(4000);
  });

  test.each([{ size: 0 }, { size: NaN }, { perRadius: 1 }, { wallGrading: 0.5 }, { extensions: -1 }])(
    '%o is refused',
    (options) => expect(() => fillSurface(tube(), options)).toThrow(/unlike/),
  );
});
