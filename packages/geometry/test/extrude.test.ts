import { boxMesh, cellCount, extrude, matchFacets, meshMeasure, surfaceMeasures, topology } from '@oseen/geometry';
import { describe, expect, test } from 'vitest';

const base = boxMesh({ size: [2, 1], cells: [5, 3], grading: [2, 1] });

describe('an extrusion', () => {
  test.each([1, 2, 5])('of %i layers is conforming, and fully tagged', (cells) => {
    const mesh = extrude(base, { length: 3, cells, grading: 2 });
    expect(cellCount(mesh)).toBe(3 * cells * cellCount(base));
    expect(meshMeasure(mesh)).toBeCloseTo(6, 12);
    expect(surfaceMeasures(mesh, topology(mesh).exteriorFacets).measure).toBeCloseTo(22, 12);
    const areas = mesh.boundaries.map(({ id, name, facets }) => [
      id,
      name,
      +surfaceMeasures(mesh, facets).measure.toFixed(9),
    ]);
    expect(areas.join(' ')).toBe('1,xmin,3 2,xmax,3 3,ymin,6 4,ymax,6 5,zmin,2 6,zmax,2');
  });

  test('keeps opposite sides alike', () => {
    const mesh = extrude(base, { length: 3, cells: 3 });
    const shifts = [0, 2, 4].map((k) => matchFacets(mesh, mesh.boundaries[k], mesh.boundaries[k + 1]).shift);
    expect(shifts.flat().map((x) => Math.round(1e9 * Math.abs(x)) / 1e9)).toEqual([2, 0, 0, 0, 1, 0, 0, 0, 3]);
    expect(() => matchFacets(mesh, mesh.boundaries[0], mesh.boundaries[2])).toThrow(/"xmin" at .* no twin on "ymin"/);
  });

  test('is refused for a solid, or with too many cells', () => {
    expect(() => extrude(extrude(base, { length: 1, cells: 1 }), { length: 1, cells: 1 })).toThrow(/Only a 2D mesh/);
    expect(() => extrude(base, { length: 1, cells: 1e9 })).toThrow(/the limit is/);
    expect(() => extrude(base, { length: 0, cells: 1 })).toThrow(/positive length/);
  });
});
