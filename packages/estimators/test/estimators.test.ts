import { doerflerMarking, maximumMarking, residualEstimate } from '@oseen/estimators';
import { cellDiameter, interiorFacets } from '@oseen/fem';
import { boxMesh, topology } from '@oseen/geometry';
import { heapUsage } from '@oseen/kernels';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('cells get their own integrals, half of an interior facet, and all of a one-sided or boundary facet', () => {
  const before = heapUsage().used;
  const mesh = boxMesh({ size: [1, 1], cells: [1, 1], pattern: 'diagonal' });
  const squares = (residual) =>
    [...residualEstimate(mesh, [{ name: 'r', value: [3, 4], ...residual }]).indicators].map((eta) => eta ** 2 / 25);
  const close = (...values) => values.map((value) => expect.closeTo(value, 12));
  expect(squares({ weight: cellDiameter(mesh) })).toEqual(close(Math.SQRT1_2, Math.SQRT1_2));
  expect(squares({ cells: Int32Array.of(1) })).toEqual(close(0, 0.5));
  expect(squares({ facets: interiorFacets(mesh) })).toEqual(close(Math.SQRT1_2, Math.SQRT1_2));
  expect(squares({ facets: interiorFacets(mesh), oneSided: true })).toEqual(close(Math.SQRT2, 0));
  expect(squares({ facets: topology(mesh).exteriorFacets })).toEqual(close(2, 2));
  const { total, parts } = residualEstimate(mesh, [
    { name: 'a', value: 3 },
    { name: 'b', value: 4 },
    { name: 'a', value: 4 },
    { name: 'none', value: 1, facets: new Int32Array() },
  ]);
  expect([total, ...Object.values(parts)]).toEqual(close(Math.sqrt(41), 5, 4, 0));
  expect(heapUsage().used).toBe(before);
});

test('Doerfler marks the fewest that hold the fraction, and the maximum rule all above it', () => {
  const lists = fc.uniqueArray(fc.integer({ min: 0, max: 1000 }), { minLength: 2 });
  fc.assert(
    fc.property(lists, fc.integer({ min: 1, max: 100 }), (list, percent) => {
      const [indicators, fraction] = [Float64Array.from(list), percent / 100];
      const share = (values) => values.reduce((sum, v) => sum + v * v, 0) / list.reduce((sum, v) => sum + v * v, 0);
      const marked = [...doerflerMarking(fraction)(indicators)].map((k) => list[k]).sort((a, b) => a - b);
      expect(share(marked)).toBeGreaterThanOrEqual(fraction - 1e-12);
      expect(share(marked.slice(1))).toBeLessThan(fraction + 1e-12);
      expect(list.filter((value) => value >= marked[0])).toHaveLength(marked.length);
      const above = [...list.keys()].filter((k) => 100 * list[k] >= percent * Math.max(...list));
      expect([...maximumMarking(fraction)(indicators)]).toEqual(above);
    }),
  );
  for (const marking of [doerflerMarking, maximumMarking]) {
    expect(marking()(new Float64Array(3))).toHaveLength(0);
    expect(() => marking(0)).toThrow(/above 0/);
  }
});
