import { heapUsage } from '@oseen/kernels';
import { denseBlock, fromTriplets, patternOf, sharedBlock, SparseMatrix, toCsr } from '@oseen/linalg';
import { maxDifference, randomVector } from '@oseen/tools/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const size = fc.integer({ min: 1, max: 4 });
const blocks = fc.oneof(
  size.map(sharedBlock),
  fc.tuple(size, size).map(([rows, columns]) => denseBlock(rows, columns)),
);
const positions = fc.array(fc.tuple(fc.nat(6), fc.nat(8)), { maxLength: 40 });

test('products equal the plain sum over entries, for every kind of block', () => {
  fc.assert(
    fc.property(blocks, positions, fc.nat(), (block, entries, seed) => {
      using pattern = patternOf(7, 9, (visit) => entries.forEach(([i, j]) => visit(i, j)));
      using matrix = new SparseMatrix(pattern, block);
      matrix.values.set(randomVector(matrix.values.length, seed));
      const x = randomVector(matrix.columns, seed + 1);
      const plain = new Float64Array(matrix.rows);
      matrix.forEachEntry((i, j, value) => (plain[i] += value * x[j]));

      const y = new Float64Array(matrix.rows).fill(NaN);
      matrix.apply(x, y);
      expect(maxDifference(y, plain)).toBeLessThan(1e-13);
      matrix.accumulate(-2, x, y);
      using csr = toCsr(matrix);
      csr.accumulate(1, x, y);
      expect(Math.hypot(...y)).toBeLessThan(1e-13);
    }),
    { numRuns: 300 },
  );
  expect(heapUsage().used).toBe(0);
});

test('repeated triplets add up', () => {
  using matrix = fromTriplets(2, 2, [
    [1, 1, 2],
    [0, 1, 5],
    [1, 1, 3],
    [1, 0, 7],
  ]);
  expect([...matrix.pattern.columnIndex]).toEqual([1, 0, 1]);
  expect([...matrix.values]).toEqual([5, 7, 5]);
});

test('wrong indices and sizes are named', () => {
  expect(() => fromTriplets(2, 2, [[2, 0, 1]])).toThrow(/\(2, 0\) lies outside a 2 by 2/);
  using matrix = fromTriplets(2, 3, []);
  expect(() => matrix.apply(new Float64Array(2), new Float64Array(2))).toThrow(/2 by 3 operator/);
});
