import { denseLu, NonFiniteMatrixError, SingularMatrixError } from '@oseen/linalg';
import { maxDifference, randomVector } from '@oseen/tools/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('it recovers a known solution, whatever the units of the rows', () => {
  fc.assert(
    fc.property(fc.nat(12), fc.nat(), (n, seed) => {
      const units = randomVector(n, seed + 2).map((value) => 10 ** (20 * value));
      const a = randomVector(n * n, seed).map((value, k) => value * units[Math.floor(k / n)]);
      const x = randomVector(n, seed + 1);
      const b = x.map((_, i) => x.reduce((sum, value, j) => sum + a[i * n + j] * value, 0));
      expect(maxDifference(denseLu(n, a).solve(b), x)).toBeLessThan(1e-9);
    }),
  );
});

test('it pivots past a zero diagonal', () => {
  expect([...denseLu(2, [0, 2, 4, 0]).solve([2, 8])]).toEqual([2, 1]);
});

test('singular and broken matrices are named', () => {
  expect(() => denseLu(3, [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9])).toThrow(SingularMatrixError);
  expect(() => denseLu(2, [0, 0, 1, 1])).toThrow(SingularMatrixError);
  expect(() => denseLu(2, [1, 0, NaN, 1])).toThrow(NonFiniteMatrixError);
  expect(() => denseLu(2, [1, 0, 1])).toThrow(/2 by 2/);
});
