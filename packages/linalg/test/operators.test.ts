import { Arena, heapUsage, useThreads } from '@oseen/kernels';
import {
  blockMatrix,
  denseBlock,
  diagonalMatrix,
  diagonalOf,
  lowRank,
  patternOf,
  sharedBlock,
  SparseMatrix,
  sparseProduct,
  sumOf,
  toCsr,
  transpose,
} from '@oseen/linalg';
import { combine, dots } from '@oseen/linalg/internal';
import { gridMatrix, maxDifference, randomVector, seededRandom } from '@oseen/tools/testing';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';

afterEach(() => expect(heapUsage().used).toBe(0));

function randomMatrix(rows, columns, seed, block = sharedBlock(1)) {
  using pattern = patternOf(rows, columns, (visit) => {
    const random = seededRandom(seed);
    for (let k = 0; k < rows * columns; k++) if (random() < 0.4) visit(k % rows, Math.floor(k / rows));
  });
  const matrix = new SparseMatrix(pattern, block);
  matrix.values.set(randomVector(matrix.values.length, seed));
  return matrix;
}

const table = (rows, columns, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));

function dense(matrix) {
  const entries = table(matrix.rows, matrix.columns, () => 0);
  matrix.forEachEntry((i, j, value) => (entries[i][j] += value));
  return entries;
}

const plainDot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);

/** The entries, the product and the accumulated product must all be those of `entry`. */
function expectMatrix(matrix, entry) {
  const expected = table(matrix.rows, matrix.columns, entry);
  expect(maxDifference(dense(matrix).flat(), expected.flat())).toBeLessThan(1e-13);
  const [x, y] = [randomVector(matrix.columns), new Float64Array(matrix.rows).fill(NaN)];
  matrix.apply(x, y);
  matrix.accumulate(2, x, y);
  expect(
    maxDifference(
      y,
      expected.map((row) => 3 * plainDot(row, x)),
    ),
  ).toBeLessThan(1e-12);
}

const size = fc.integer({ min: 1, max: 4 });
const blocks = fc.oneof(
  size.map(sharedBlock),
  fc.tuple(size, size).map(([m, n]) => denseBlock(m, n)),
);

test('blocks act on consecutive slices, and missing ones are zero', () => {
  using A = randomMatrix(4, 4, 1);
  using B = randomMatrix(2, 4, 2);
  using G = randomMatrix(4, 2, 3);
  const [a, b, g] = [A, B, G].map(dense);
  const entry = (i, j) => (i < 4 ? (a[i][j] ?? g[i][j - 4]) : b[i - 4]?.[j]) ?? 0;
  expectMatrix(
    blockMatrix([
      [A, G],
      [B, undefined],
    ]),
    entry,
  );
  expectMatrix(blockMatrix([[A, G], [B], []], [4, 2, 3]), entry);
  expect(() => blockMatrix([[A, B]])).toThrow(/row 0 has parts of different sizes: 4 and 2/);
  expect(() => blockMatrix([[A], []])).toThrow(/row 1 is empty/);
});

test('a sum follows the weights and values of its terms', () => {
  using A = randomMatrix(3, 3, 1);
  const left = { indices: Int32Array.of(2, 0), values: Float64Array.of(5, 7) };
  const right = { indices: Int32Array.of(1), values: Float64Array.of(2) };
  const [term, diagonal] = [{ left, right, weight: 1 }, Float64Array.of(1, 2, 3)];
  const sum = sumOf([lowRank(3, [term]), A, diagonalMatrix(diagonal)]);
  [term.weight, diagonal[1]] = [-3, 9];
  expectMatrix(sum, (i, j) => dense(A)[i][j] - 3 * [7, 0, 5][i] * [0, 2, 0][j] + (i === j ? [1, 9, 3][i] : 0));
  expect(() => lowRank(2, [term])).toThrow(/Index 2 lies outside/);
  expect(() => sumOf([A, lowRank(2, [])])).toThrow(/cannot be added/);
});

test('transposes and diagonals are right for every kind of block', () => {
  fc.assert(
    fc.property(blocks, fc.nat(), (block, seed) => {
      using A = randomMatrix(5, 7, seed, block);
      using transposed = transpose(A);
      A.values.reverse();
      const a = dense(A);
      expectMatrix(transposed.refresh(), (i, j) => a[j][i]);
      expect([...diagonalOf(A)]).toEqual(a.slice(0, A.columns).map((row, i) => row[i]));
    }),
  );
});

test('a sparse product equals the dense one, also after a refresh', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 60 }), fc.nat(), (columns, seed) => {
      using A = randomMatrix(6, 9, seed);
      using B = randomMatrix(9, columns, seed + 1);
      const d = randomVector(9, seed);
      using product = sparseProduct(A, B, d);
      for (const values of [A.values, B.values, d]) values.reverse();
      const [a, b] = [dense(A), dense(B)];
      expectMatrix(product.refresh(), (i, j) => d.reduce((sum, weight, k) => sum + a[i][k] * weight * b[k][j], 0));
    }),
  );
});

test('a product may have far more entries than its factors', () => {
  using column = randomMatrix(90, 1, 1);
  using row = transpose(column);
  using product = sparseProduct(column, row);
  const entries = dense(column).flat();
  expectMatrix(product, (i, j) => entries[i] * entries[j]);
});

test('a sparse product on two threads acts like its factors in turn', () => {
  using arena = new Arena();
  arena.own(useThreads(2));
  const A = arena.own(toCsr(gridMatrix({ points: [100, 100], peclet: 0.3 })));
  const [x, Ax, AAx, y] = [1, 2, 3, 4].map((seed) => randomVector(A.rows, seed));
  A.apply(x, Ax);
  A.apply(Ax, AAx);
  arena.own(sparseProduct(A, A)).apply(x, y);
  expect(maxDifference(y, AAx)).toBeLessThan(1e-12);
  expect(() => sparseProduct(A, A, x.subarray(1))).toThrow(/do not chain/);
});

test('many products and sums at once equal their plain twins', () => {
  const length = fc.oneof(fc.nat(9), fc.nat(40_000));
  fc.assert(
    fc.property(length, fc.nat(9), fc.constantFrom(0, 1, -2), (n, count, b) => {
      const vectors = Array.from({ length: count }, (_, j) => randomVector(n, j));
      const [weights, y] = [randomVector(count, 20), randomVector(n, 21)];
      expect(
        maxDifference(
          dots(vectors, y),
          vectors.map((v) => plainDot(v, y)),
        ),
      ).toBeLessThan(1e-10);
      const expected = y.map((value, i) => vectors.reduce((sum, v, j) => sum + weights[j] * v[i], b * value));
      const length = combine(weights, vectors, b, b === 0 ? y.fill(NaN) : y);
      expect(maxDifference(y, expected)).toBeLessThan(1e-13);
      expect(length).toBeCloseTo(Math.sqrt(plainDot(expected, expected)), 9);
    }),
  );
});
