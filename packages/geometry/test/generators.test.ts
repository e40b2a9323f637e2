import { boundingBox, boxMesh, facetVertices, meshMeasure, pipeMesh, surfaceMeasures, topology } from '@oseen/geometry';
import { maxDifference } from '@oseen/tools/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cellsWithoutInteriorVertex, chunks, pointOf, taggedFacets, verticesOf, worstQuality } from './inspect.js';

describe('boxMesh', () => {
  it('is tagged, periodic, and has an interior vertex in every cell', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 2, max: 5 }), { minLength: 2, maxLength: 3 }), (cells) => {
        const [size, origin, grading] = [
          [2, 3, 5],
          [-1, 0, 4],
          [3, 1, 0.5],
        ].map((list) => list.slice(0, cells.length));
        const mesh = boxMesh({ size, cells, origin, grading });
        const volume = size.reduce((a, b) => a * b);
        expect(meshMeasure(mesh)).toBeCloseTo(volume, 11);
        expect(boundingBox(mesh)).toEqual({ min: origin, max: origin.map((x, axis) => x + size[axis]) });
        expect(taggedFacets(mesh)).toEqual(topology(mesh).exteriorFacets);
        expect(cellsWithoutInteriorVertex(mesh)).toEqual([]);
        cells.forEach((_, axis) => {
          const shadows = ['min', 'max'].map((end, side) => {
            const { facets } = mesh.boundaries.find(({ name }) => name === 'xyz'[axis] + end);
            const { measure, centroid, normal } = surfaceMeasures(mesh, facets);
            expect(measure).toBeCloseTo(volume / size[axis], 11);
            expect(
              maxDifference(
                normal,
                size.map((_, k) => (k === axis ? 2 * side - 1 : 0)),
              ),
            ).toBeLessThan(1e-13);
            expect(
              maxDifference(
                centroid,
                size.map((s, k) => origin[k] + s * (k === axis ? side : 0.5)),
              ),
            ).toBeLessThan(1e-13);
            const shadow = (facet) =>
              facetVertices(mesh, facet).map((vertex) => pointOf(mesh, vertex).toSpliced(axis, 1));
            return [...facets].map((facet) => shadow(facet).sort().join()).sort();
          });
          expect(shadows[0]).toEqual(shadows[1]);
        });
      }),
    );
  });

  it('is its own mirror image for even counts', () => {
    const mesh = boxMesh({ size: [2, 4, 6], cells: [2, 4, 6], origin: [-1, -2, -3] });
    const image = (axis) => (vertex) => pointOf(mesh, vertex).map((x, k) => Math.round(k === axis ? -x : x));
    const cells = (axis) =>
      chunks(mesh.cells, 4)
        .map((cell) => cell.map(image(axis)).sort().join())
        .sort();
    for (const axis of [0, 1, 2]) expect(cells(axis)).toEqual(cells(-1));
  });

  it.each([16, 17])('grades %d cells smoothly to the ratio asked for', (count) => {
    const { points } = boxMesh({ size: [1, 1], cells: [count, 1], grading: [5, 1] });
    const lines = chunks(points, 2).slice(0, count + 1);
    const widths = lines.slice(1).map(([x], i) => x - lines[i][0]);
    expect(widths[8] / widths[0]).toBeCloseTo(5, 12);
    expect(maxDifference(widths, widths.toReversed())).toBeLessThan(1e-15);
    expect(Math.max(...widths.slice(1).map((width, i) => width / widths[i]))).toBeLessThan(1.45);
  });

  it.each([
    [{ cells: [2, 2.5] }, /whole numbers/],
    [{ cells: [2, 2, 2] }, /cells must be 2/],
    [{ size: [1, 0] }, /size must be 2 positive/],
    [{ cells: [1e6, 1e6] }, /limit/],
  ])('refuses %j', (change, message) => {
    expect(() => boxMesh({ size: [1, 1], cells: [2, 2], ...change })).toThrow(message);
  });
});

describe('pipeMesh', () => {
  const polygonArea = (around) => (around / 2) * Math.sin((2 * Math.PI) / around);
  // prettier-ignore
  const nozzle = [[-0.08, 0.006], [-0.062685, 0.006], [-0.04, 0.002], [0, 0.002], [0, 0.006], [0.03, 0.006]];

  it.each([6, 9, 17, 32])('has well-shaped cells with %d facets round it', (around) => {
    const mesh = pipeMesh({ length: 2, radius: 1, around, along: Math.round(around / 3) });
    expect(meshMeasure(mesh)).toBeCloseTo(2 * polygonArea(around), 11);
    expect(worstQuality(mesh)).toBeGreaterThan(0.6);
    expect(mesh.boundaries.map(({ name }) => name)).toEqual(['inlet', 'outlet', 'wall']);
    expect(surfaceMeasures(mesh, mesh.boundaries[0].facets).normal[2]).toBeCloseTo(-1, 12);
  });

  it('keeps jittered nodes on the wall and the caps of a stenosis', () => {
    const radius = (z) => 1 - 0.5 * Math.exp(-((z - 2) ** 2));
    const sizes = fc.record({ around: fc.integer({ min: 6, max: 16 }), along: fc.integer({ min: 2, max: 7 }) });
    fc.assert(
      fc.property(sizes, fc.constantFrom(1, 3, 50), fc.nat(), (size, wallGrading, seed) => {
        const mesh = pipeMesh({ length: 4, radius, ...size, wallGrading, jitter: { amount: 0.4, seed } });
        const [inlet, outlet, wall] = mesh.boundaries.map(({ facets }) =>
          verticesOf(mesh, facets).map((v) => pointOf(mesh, v)),
        );
        expect(inlet.every(([, , z]) => z === 0) && outlet.every(([, , z]) => z === 4)).toBe(true);
        expect(wall.filter(([x, y, z]) => Math.abs(Math.hypot(x, y) - radius(z)) > 1e-14)).toEqual([]);
        expect(new Set(wall.map(([, , z]) => z)).size).toBeGreaterThan(size.around);
        expect(taggedFacets(mesh)).toEqual(topology(mesh).exteriorFacets);
        expect(cellsWithoutInteriorVertex(mesh)).toEqual([]);
      }),
    );
  });

  it('is the same for the same seed only', () => {
    const make = (seed) =>
      pipeMesh({ length: 1, radius: 1, around: 9, along: 2, jitter: { amount: 0.2, seed } }).points;
    expect(make(1)).toEqual(make(1));
    expect(make(1)).not.toEqual(make(2));
  });

  it('thins the cells at the wall by the grading', () => {
    const { points } = pipeMesh({ radius: 1, around: 24, along: [3, 4, 6], wallGrading: 5 });
    const radii = [...new Set(chunks(points, 3).map(([x, y]) => Number(Math.hypot(x, y).toFixed(10))))];
    expect(radii[1] / (1 - radii.at(-2))).toBeCloseTo(5, 6);
    expect(new Set(chunks(points, 3).map(([, , z]) => z))).toEqual(new Set([3, 4, 6]));
  });

  it.each([
    ['an expansion', nozzle],
    ['a contraction', nozzle.map(([z, r]) => [-z, r]).reverse()],
    // prettier-ignore
    ['an orifice and a bulge', [[0, 3], [4, 3], [4, 1], [4.5, 1], [4.5, 3], [7, 3], [7, 5], [9, 4]]],
  ])('follows %s exactly, with the step as wall', (_, radius) => {
    const mesh = pipeMesh({ radius, around: 12, along: 21, wallGrading: 2 });
    const frusta = radius
      .slice(1)
      .map(([z, r], i) => ((z - radius[i][0]) * (r * r + r * radius[i][1] + radius[i][1] ** 2)) / 3);
    expect(meshMeasure(mesh) / frusta.reduce((a, b) => a + b)).toBeCloseTo(polygonArea(12), 11);
    const outlet = surfaceMeasures(mesh, mesh.boundaries[1].facets);
    expect(outlet.measure / radius.at(-1)[1] ** 2).toBeCloseTo(polygonArea(12), 11);
    for (const own of [mesh, pipeMesh({ radius, around: 12, along: 21, jitter: { amount: 0.3, seed: 5 } })]) {
      expect(taggedFacets(own)).toEqual(topology(own).exteriorFacets);
      expect(cellsWithoutInteriorVertex(own)).toEqual([]);
    }
  });

  it.each([
    [{ radius: (z) => 0.5 - z }, /radius is 0 at z = 0.5/],
    [{ around: 5 }, /at least 6/],
    [{ around: 4400 }, /limit/],
    [{ length: undefined }, /positive length/],
    [{ along: [0, 0.6, 0.4, 1] }, /ascending/],
    [{ along: [0, 1, 2] }, /disagree/],
    [{ radius: nozzle.slice(0, -1), length: undefined }, /before and after each step/],
    [{ jitter: { amount: 2, seed: 1 } }, /between 0 and 0.5/],
  ])('refuses bad input %#', (change, message) => {
    expect(() => pipeMesh({ length: 1, radius: 1, around: 8, along: 4, ...change })).toThrow(message);
  });
});
