import { Arena, heapUsage, useThreads } from '@oseen/kernels';
import {
  cholesky,
  fromTriplets,
  NonFiniteMatrixError,
  NotPositiveDefiniteError,
  planCholesky,
  sharedBlock,
  SparseMatrix,
} from '@oseen/linalg';
import { maxDifference, randomVector, seededRandom } from '@oseen/tools/testing';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { laplacian, neumannEntries, residualOf, solveWith } from './direct-problems.js';

afterEach(() => expect(heapUsage().used).toBe(0));

/** A positive diagonal and a sum of sparse outer products. */
function randomDefinite(n, terms, seed) {
  const random = seededRandom(seed);
  const entries = Array.from({ length: n }, (_, i) => [i, i, 0.01 + random()]);
  for (let term = 0; term < terms && n > 0; term++) {
    const vector = Array.from({ length: 3 }, () => [Math.floor(n * random()), 2 * random() - 1]);
    for (const [i, a] of vector) for (const [j, b] of vector) entries.push([i, j, a * b]);
  }
  return fromTriplets(n, n, entries);
}

test.each([
  ['double', 1e-13],
  ['single', 1e-5],
])('it solves random definite systems in %s precision', (precision, tolerance) => {
  fc.assert(
    fc.property(fc.nat(200), fc.nat(300), fc.nat(), (n, terms, seed) => {
      using matrix = randomDefinite(n, terms, seed);
      using inverse = cholesky(matrix, { precision });
      expect(residualOf(matrix, inverse)).toBeLessThan(tolerance);
    }),
    {
      examples: [
        [0, 0, 1],
        [1, 0, 1],
      ],
    },
  );
});

test.each(['double', 'single'])('%s solutions are the same to the bit on one and two threads', (precision) => {
  using matrix = laplacian(20, 20, 20);
  const [one, two] = [1, 2].map((threads) => {
    using arena = new Arena();
    arena.own(useThreads(threads));
    using inverse = cholesky(matrix, { precision });
    expect(residualOf(matrix, inverse)).toBeLessThan(precision === 'single' ? 1e-5 : 1e-13);
    return solveWith(inverse, randomVector(matrix.rows));
  });
  expect(maxDifference(one, two)).toBe(0);
});

test.each([1e-100, 1e100])('single precision takes a matrix in units of %d', (unit) => {
  using matrix = laplacian(4, 4, 30);
  matrix.values.set(matrix.values.map((value) => unit * value));
  using inverse = cholesky(matrix, { precision: 'single' });
  expect(residualOf(matrix, inverse)).toBeLessThan(1e-5);
  expect(solveWith(inverse, new Float64Array(matrix.rows)).every((value) => value === 0)).toBe(true);
});

test('refresh follows the values of a block matrix, and recovers from a failure', () => {
  using scalar = laplacian(9, 8);
  using matrix = new SparseMatrix(scalar.pattern, sharedBlock(3));
  matrix.values.set(scalar.values);
  using inverse = cholesky(matrix);
  matrix.values[0] = NaN;
  expect(() => inverse.refresh()).toThrow(NonFiniteMatrixError);
  expect(() => residualOf(matrix, inverse)).toThrow(/refresh failed/);
  matrix.values[0] = 50;
  inverse.refresh();
  expect(residualOf(matrix, inverse)).toBeLessThan(1e-13);
});

test('a plan predicts the size of the factor and the memory', () => {
  using matrix = laplacian(60, 60);
  const before = heapUsage().used;
  const plan = planCholesky(matrix);
  expect(heapUsage().used).toBe(before);
  using inverse = plan.factor();
  expect(inverse.entries).toBe(plan.entries);
  expect(plan.bytes).toBeGreaterThan(heapUsage().used - before);
  expect(plan.bytes).toBeLessThan(2 * (heapUsage().used - before));
});

test('a matrix that is not symmetric positive definite is named, with a row', () => {
  const { n, entries } = neumannEntries(12, 12, 12);
  const attempt = (size, extra, precision) => () => {
    using matrix = fromTriplets(size, size, [...entries, ...extra]);
    cholesky(matrix, { precision });
  };
  expect(attempt(n, [])).toThrow(NotPositiveDefiniteError);
  expect(attempt(n, [], 'single')).toThrow(NotPositiveDefiniteError);
  expect(attempt(n, [[7, 7, -100]])).toThrow(/row 7 has no positive pivot/);
  expect(
    attempt(n, [
      [0, 0, 1],
      [3, 90, 1],
    ]),
  ).toThrow(/row 3 has 1 in column 90/);
  const indefinite = [
    [0, 0, 1],
    [n, n, 1],
    [n, n + 1, 2],
    [n + 1, n, 2],
    [n + 1, n + 1, 1],
  ];
  expect(attempt(n + 2, indefinite)).toThrow(/row 172[89] has no positive pivot/);
});
