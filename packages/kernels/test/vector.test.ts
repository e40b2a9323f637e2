import { loops } from '@oseen/kernels/internal';
import { maxDifference, randomVector } from '@oseen/tools/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('vector kernels equal their plain twins for any length and split', () => {
  fc.assert(
    fc.property(fc.nat(70), fc.integer({ min: 1, max: 6 }), fc.nat(), (n, tasks, seed) => {
      const [x, y] = [randomVector(n, seed), randomVector(n, seed + 1)];
      const result = y.slice();
      loops.axpby(tasks, n, 2, x, -3, result);
      expect(result).toEqual(x.map((value, i) => 2 * value - 3 * y[i]));

      loops.axpby(tasks, n, 2, x, 0, result.fill(NaN));
      expect(result).toEqual(x.map((value) => 2 * value));

      loops.multiplyEntries(tasks, n, x, y, result);
      expect(result).toEqual(x.map((value, i) => value * y[i]));

      const partials = new Float64Array(tasks);
      loops.dot(tasks, n, x, y, partials);
      const sum = (values) => values.reduce((total, value) => total + value, 0);
      expect(maxDifference([sum(partials)], [sum(result)])).toBeLessThan(1e-13);
    }),
  );
});

test.each([1, 3])('gather picks groups of %i', (width) => {
  const [x, index] = [randomVector(5 * width), Int32Array.of(4, 0, 2)];
  const y = new Float64Array(3 * width);
  loops.gather(2, 3, width, index, x, y);
  expect([...y]).toEqual([...index].flatMap((k) => [...x.subarray(k * width, (k + 1) * width)]));
});
