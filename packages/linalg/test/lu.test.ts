import { Arena, HeapLimitError, heapUsage, useThreads } from '@oseen/kernels';
import { fromTriplets, lu, planLu, SingularMatrixError } from '@oseen/linalg';
import { maxDifference, randomVector, seededRandom } from '@oseen/tools/testing';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { enclosedFlowEntries, laplacian, residualOf, solveWith } from './direct-problems.js';

afterEach(() => expect(heapUsage().used).toBe(0));

const naturalOrder = ({ rows }) => new Int32Array(rows).map((_, i) => i);

/** A diagonally dominant matrix, hidden by shuffling some of its rows and giving all of them units. */
function randomRegular(n, extra, shuffles, seed) {
  const random = seededRandom(seed);
  const index = () => Math.floor(n * random());
  const rows = Array.from({ length: n }, (_, i) => [[i, 0.1]]);
  for (let k = 0; k < extra && n > 0; k++) {
    const [row, value] = [rows[index()], 2 * random() - 1];
    row.push([index(), value]);
    row[0][1] += Math.abs(value);
  }
  for (let k = 0; k < shuffles && n > 0; k++) rows.push(...rows.splice(index(), 1));
  return rows.flatMap((row, i) => {
    const unit = 10 ** (20 * random() - 10);
    return row.map(([j, value]) => [i, j, unit * value]);
  });
}

const randomCases = [fc.nat(200), fc.nat(800), fc.nat(50), fc.nat()];

test.each([
  ['double', 1e-11],
  ['single', 1e-3],
])('it solves random unsymmetric systems in %s precision', (precision, tolerance) => {
  fc.assert(
    fc.property(...randomCases, (n, ...rest) => {
      using matrix = fromTriplets(n, n, randomRegular(n, ...rest));
      using inverse = lu(matrix, { precision });
      expect(residualOf(matrix, inverse)).toBeLessThan(tolerance);
    }),
    {
      examples: [
        [0, 0, 0, 1],
        [1, 0, 0, 1],
      ],
    },
  );
});

test('a column that repeats another is found, and one of the two is named', () => {
  fc.assert(
    fc.property(...randomCases, (size, ...rest) => {
      const n = size + 2;
      const others = randomRegular(n, ...rest).filter(([, j]) => j !== 1);
      const repeated = others.filter(([, j]) => j === 0).map(([i, , value]) => [i, 1, 0.3 * value]);
      using matrix = fromTriplets(n, n, [...others, ...repeated]);
      expect(() => lu(matrix)).toThrow(/singular.*(unknown [01]\.|row \d+ is zero)/);
    }),
  );
});

test.each([
  [1, 0],
  [1e-12, 0],
  [1e9, 0],
  [1e-4, 1],
])('flow with viscosity %d and wind %d needs a gauge, and then delays few pivots', (viscosity, wind) => {
  const { n, firstPressure, entries } = enclosedFlowEntries(30, viscosity, wind);
  using singular = fromTriplets(n, n, entries);
  expect(() => lu(singular)).toThrow(SingularMatrixError);

  for (let p = firstPressure; p < n; p++) entries.push([n, p, 1], [p, n, 1]);
  using matrix = fromTriplets(n + 1, n + 1, entries);
  const plan = planLu(matrix);
  using inverse = plan.factor();
  const b = randomVector(n + 1).fill(0, firstPressure);
  const product = new Float64Array(n + 1);
  matrix.apply(solveWith(inverse, b), product);
  expect(maxDifference(product.subarray(0, firstPressure), b.subarray(0, firstPressure))).toBeLessThan(1e-9);
  expect(inverse.entries).toBeLessThan(1.5 * plan.entries);
});

test('solutions are the same to the bit on one and two threads, and follow a refresh', () => {
  const { n, entries } = enclosedFlowEntries(70, 0.01, 1);
  const [one, two] = [1, 2].map((threads) => {
    using arena = new Arena();
    arena.own(useThreads(threads));
    using matrix = fromTriplets(n, n, [...entries, [n - 1, n - 1, 1]]);
    using inverse = lu(matrix);
    matrix.values.set(randomVector(matrix.values.length).map((value, k) => (1 + value / 2) * matrix.values[k]));
    inverse.refresh();
    expect(residualOf(matrix, inverse)).toBeLessThan(1e-11);
    return solveWith(inverse, randomVector(n));
  });
  expect(maxDifference(one, two)).toBe(0);
});

test('it pivots more strictly where diagonal pivots would make the entries grow exponentially', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(60, 120),
      fc.constantFrom(0.6, 0.8, 0.95),
      fc.integer({ min: 2, max: 6 }),
      (n, diagonal, band) => {
        const entries = [];
        for (let i = 0; i < n; i++) {
          entries.push([i, i, diagonal], [i, n - 1, 1 + Math.sin(i) / 2]);
          for (let k = 1; k <= band; k++) entries.push([i, (i + n - k) % n, -1]);
        }
        using matrix = fromTriplets(n, n, entries);
        using inverse = lu(matrix, { ordering: naturalOrder });
        expect(residualOf(matrix, inverse)).toBeLessThan(1e-9);
      },
    ),
  );
});

test('a factor that cannot fit is refused before it is allocated', () => {
  const n = 40_000;
  const arrow = Array.from({ length: n }, (_, i) => [
    [i, i, 2],
    [0, i, 1],
  ]).flat();
  using matrix = fromTriplets(n, n, arrow);
  const { peak } = heapUsage();
  expect(() => lu(matrix, { ordering: naturalOrder })).toThrow(HeapLimitError);
  expect(heapUsage().peak).toBeLessThanOrEqual(Math.max(peak, 2 ** 28));
  using inverse = lu(matrix);
  expect(inverse.entries).toBeLessThan(10 * n);
});

test('bad input is named', () => {
  using matrix = laplacian(3, 3);
  expect(() => lu(matrix, { ordering: () => new Int32Array(9) })).toThrow(/each of 0 to 8 once/);
  expect(() => lu(matrix, { precision: 'half' })).toThrow(/not 'half'/);
  matrix.values[matrix.pattern.position(4, 5)] = Infinity;
  expect(() => lu(matrix)).toThrow(/Infinity in row 4, column 5/);
  using wide = fromTriplets(2, 3, []);
  expect(() => lu(wide)).toThrow(/2 by 3/);
});

test('stored zeros on the diagonal make it delay pivots far beyond the plan', () => {
  const n = 1500;
  const zeros = Array.from({ length: n }, (_, i) => [i, i, 0]);
  using matrix = fromTriplets(n, n, [...randomRegular(n, n, 50, 1), ...zeros]);
  for (const threads of [1, 2]) {
    using arena = new Arena();
    arena.own(useThreads(threads));
    const plan = planLu(matrix);
    const inverse = arena.own(plan.factor());
    expect(inverse.entries).toBeGreaterThan(1.2 * plan.entries);
    expect(residualOf(matrix, inverse)).toBeLessThan(1e-11);
  }
});

test('shuffled rows cost no fill', () => {
  using matrix = laplacian(50, 50);
  const entries = [];
  matrix.forEachEntry((i, j, value) => entries.push([(377 * i) % 2500, j, value]));
  using shuffled = fromTriplets(2500, 2500, entries);
  using inverse = lu(shuffled);
  expect(inverse.entries).toBe(planLu(matrix).entries);
  expect(residualOf(shuffled, inverse)).toBeLessThan(1e-13);
});
