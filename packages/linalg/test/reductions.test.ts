import { heapUsage } from '@oseen/kernels';
import * as linalg from '@oseen/linalg';
import { rounded } from '@oseen/linalg/internal';
import { maxDifference, randomVector, seededRandom } from '@oseen/tools/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const times = (operator, x) => {
  const y = new Float64Array(operator.rows);
  operator.apply(x, y);
  return y;
};

function randomBlocks(rows, columns, block, seed) {
  const random = seededRandom(seed);
  const entries = Array.from({ length: 4 * rows }, () => [rows, columns].map((n) => Math.floor(n * random())));
  using pattern = linalg.patternOf(rows, columns, (visit) => entries.forEach(([i, j]) => visit(i, j)));
  const matrix = new linalg.SparseMatrix(pattern, block);
  matrix.values.set(randomVector(matrix.values.length, seed));
  return matrix;
}

const plainProduct = (matrix, x) => {
  const y = new Float64Array(matrix.rows);
  matrix.forEachEntry((i, j, value) => (y[i] += value * x[j]));
  return y;
};

const [seeds, widths] = [fc.integer({ min: 1, max: 1e6 }), fc.integer({ min: 1, max: 4 })];

test('blocks multiply like their entries: whole, in chosen rows, and rounded in any unit', () => {
  fc.assert(
    fc.property(seeds, widths, widths, fc.constantFrom(1e-60, 1, 1e60), (seed, height, width, unit) => {
      using matrix = randomBlocks(7, 5, linalg.denseBlock(height, width), seed);
      const x = randomVector(matrix.columns, seed + 1);
      const expected = plainProduct(matrix, x);
      const some = new Float64Array(matrix.rows);
      matrix.accumulate(1, x, some, Int32Array.of(5, 2));
      const chosen = expected.map((value, i) => ([2, 5].includes(Math.floor(i / height)) ? value : 0));
      expect(maxDifference(some, chosen)).toBeLessThan(1e-14);
      linalg.scale(unit, matrix.values);
      using single = rounded(matrix);
      expect(
        maxDifference(
          times(single, x).map((value) => value / unit),
          expected,
        ),
      ).toBeLessThan(1e-6);
    }),
  );
});

test('matrices on different patterns add up, and rows of blocks multiply columns of blocks', () => {
  fc.assert(
    fc.property(seeds, widths, (seed, width) => {
      using shared = randomBlocks(6, 6, linalg.sharedBlock(width), seed);
      using dense = randomBlocks(6, 6, linalg.denseBlock(width, width), seed + 1);
      using sum = linalg.addMatrices([shared, dense]);
      const x = randomVector(6 * width, seed);
      expect(maxDifference(times(sum, x), plainProduct(linalg.sumOf([shared, dense]), x))).toBeLessThan(1e-13);

      using left = randomBlocks(5, 6, linalg.denseBlock(1, width), seed);
      using right = randomBlocks(6, 4, linalg.denseBlock(width, 1), seed + 2);
      using product = linalg.sparseProduct(left, right, x);
      const z = randomVector(4, seed);
      expect(
        maxDifference(
          times(product, z),
          times(
            left,
            times(right, z).map((y, i) => y * x[i]),
          ),
        ),
      ).toBeLessThan(1e-13);
    }),
  );
});

test('condensation solves the whole system with a smaller one, and follows new values', () => {
  const before = heapUsage().used;
  const groups = Int32Array.of(-1, 0, 0, -1, 1, 1, 1, -1, 2);
  const coupled = (i, j) => groups[i] < 0 || groups[j] < 0 || groups[i] === groups[j];
  const random = seededRandom(5);
  {
    const all = [...groups.keys()];
    const entries = all.flatMap((i) => all.filter((j) => coupled(i, j)).map((j) => [i, j, random() + 3 * (i === j)]));
    using matrix = linalg.fromTriplets(9, 9, entries);
    const sizes = [];
    using inverse = linalg.condensed(matrix, groups, (schur) => (sizes.push(schur.rows), linalg.lu(schur)));
    const b = randomVector(9, 1);
    expect(sizes).toEqual([3]);
    expect(maxDifference(times(matrix, times(inverse, b)), b)).toBeLessThan(1e-13);
    matrix.values.forEach((value, k) => (matrix.values[k] = value + 0.3 * random()));
    inverse.refresh();
    expect(maxDifference(times(matrix, times(inverse, b)), b)).toBeLessThan(1e-13);
    expect(() => linalg.condensed(matrix, groups.with(0, 1), linalg.lu)).toThrow(/need the same group/);
  }
  expect(heapUsage().used).toBe(before);
});

test.each([0, 0.5])('a border holds, with a multiplier, for a Laplacian shifted by %d', (shift) => {
  const n = 12;
  const edges = Array.from({ length: n - 1 }, (_, i) => [i, i + 1]);
  const entries = edges.flatMap(([i, j]) => [
    [i, i, 1 + shift],
    [j, j, 1],
    [i, j, -1],
    [j, i, -1],
  ]);
  using matrix = linalg.fromTriplets(n, n, entries);
  const [border, b] = [randomVector(n, 2).map((value) => 1 + value ** 2), randomVector(n, 3)];
  using inverse = linalg.bordered(matrix, border, linalg.lu);
  const x = times(inverse, b);
  expect(Math.abs(linalg.dot(border, x))).toBeLessThan(1e-12);
  const multipliers = times(matrix, x).map((value, i) => (b[i] - value) / border[i]);
  expect(Math.max(...multipliers) - Math.min(...multipliers)).toBeLessThan(1e-12);
});

test('recent solutions give that of a right-hand side in their span, and forget the oldest', () => {
  using recent = new linalg.RecentSolutions(
    randomVector(30, 9).map((value) => 2 + value),
    3,
  );
  const solution = (b) => b.map((value, i) => value * (1 + i));
  const sides = [1, 2, 3, 4].map((seed) => randomVector(30, seed));
  const x = new Float64Array(30);
  for (const b of sides) {
    const remember = recent.guess(b, x);
    x.set(solution(b));
    remember();
  }
  const mixed = sides[1].map((value, i) => value - 2 * sides[2][i] + 0.5 * sides[3][i]);
  recent.guess(mixed, x);
  expect(maxDifference(x, solution(mixed))).toBeLessThan(1e-7);
  recent.guess(sides[0], x);
  expect(maxDifference(x, solution(sides[0]))).toBeGreaterThan(1);
});
