import { Arena, heapUsage, useThreads } from '@oseen/kernels';
import { cg, denseBlock, fromTriplets, gmres, patternOf, sharedBlock, SparseMatrix, toCsr } from '@oseen/linalg';
import { ilu0, jacobi } from '@oseen/preconditioners';
import { gridMatrix, maxDifference, randomVector, relativeResidual, seededRandom } from '@oseen/tools/testing';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { applied } from './support/problems.js';

afterEach(() => expect(heapUsage().used).toBe(0));

const blocks = [1, 2, 3, 4].map(sharedBlock).concat([2, 3, 4].map((size) => denseBlock(size, size)));

/** Random values on a pattern, with `diagonal` added to the diagonal. */
function randomOn(pattern, block, diagonal, seed) {
  const matrix = new SparseMatrix(pattern, block);
  matrix.values.set(randomVector(matrix.values.length, seed));
  for (let i = 0; i < pattern.rows; i++) {
    const first = pattern.position(i, i) * matrix.valuesPerEntry;
    for (let v = 0; v < matrix.valuesPerEntry; v += block.rows + 1) matrix.values[first + v] += diagonal;
  }
  return matrix;
}

/** The textbook's ILU(0) and its two triangular solves, on a dense table with holes. */
function plainIlu(matrix, b) {
  const a = Array.from(b, () => []);
  matrix.forEachEntry((i, j, value) => (a[i][j] = value));
  const x = b.slice();
  a.forEach((row, i) => {
    for (let k = 0; k < i; k++) {
      if (!(k in row)) continue;
      row[k] /= a[k][k];
      a[k].forEach((value, j) => j > k && j in row && (row[j] -= row[k] * value));
      x[i] -= row[k] * x[k];
    }
  });
  for (let i = b.length - 1; i >= 0; i--) {
    x[i] = a[i].reduce((sum, value, j) => (j > i ? sum - value * x[j] : sum), x[i]) / a[i][i];
  }
  return x;
}

test.each(blocks)('equals its plain twin in any units, also after a refresh: %o', (block) => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: -60, max: 60 }), (seed, exponent) => {
      using pattern = patternOf(12, 12, (visit) => {
        const random = seededRandom(seed);
        for (let i = 0; i < 12; i++) for (let j = 0; j < 12; j++) if (i === j || random() < 0.3) visit(i, j);
      });
      using A = randomOn(pattern, block, 6, seed);
      using inverse = ilu0(A, { shift: 0 });
      const b = randomVector(A.rows, seed);
      const expected = plainIlu(A, b);
      expect(maxDifference(applied(inverse, b), expected)).toBeLessThan(1e-6);
      const inUnits = (values) => values.map((value) => value * 10 ** exponent);
      A.values.set(inUnits(A.values));
      inverse.refresh();
      expect(maxDifference(applied(inverse, inUnits(b)), expected)).toBeLessThan(1e-6);
    }),
    { numRuns: 15 },
  );
});

test.each(blocks)('threads drop no coupling: a matrix that needs no fill is inverted exactly: %o', (block) => {
  using arena = new Arena();
  arena.own(useThreads(3));
  // Dense groups of rows cause no fill in any order, and the cuts between threads fall inside some.
  const [size, rows] = [7, 7 * 1201];
  const pattern = patternOf(rows, rows, (visit) => {
    for (let i = 0; i < rows; i++) for (let j = 0; j < size; j++) visit(i, i - (i % size) + j);
  });
  const A = arena.own(randomOn(arena.own(pattern), block, 12, 1));
  const x = randomVector(A.rows);
  expect(maxDifference(applied(arena.own(ilu0(A)), applied(A, x)), x)).toBeLessThan(2e-6);
});

test('it saves iterations, and as many on two threads as on one', () => {
  using A = toCsr(gridMatrix({ points: [12, 12, 80] }));
  const b = randomVector(A.rows);
  const iterations = (build, threads) => {
    using arena = new Arena();
    arena.own(useThreads(threads));
    const x = new Float64Array(A.rows);
    const report = cg(A, b, x, { preconditioner: arena.own(build(A)) });
    expect(relativeResidual(A, b, x)).toBeLessThan(1e-8);
    return report.iterations;
  };
  expect(iterations(ilu0, 1)).toBeLessThan(iterations(jacobi, 1) / 2);
  expect(iterations(ilu0, 2)).toBeLessThan(1.15 * iterations(ilu0, 1));
});

test('unstable factors are shifted until they work, and the shift goes when the wind does', () => {
  const points = [60, 60];
  using A = toCsr(gridMatrix({ points, peclet: 8 }));
  // A wind across the numbering is what makes the triangular solves unstable (Elman, Math. Comp. 47, 1986).
  for (let i = 60; i < A.rows; i++) {
    const [down, up] = [A.pattern.position(i, i - 60), A.pattern.position(i - 60, i)];
    [A.values[down], A.values[up]] = [A.values[up], A.values[down]];
  }
  const solve = (preconditioner) =>
    gmres(A, randomVector(A.rows), new Float64Array(A.rows), { preconditioner, flexible: true, maxIterations: 300 });
  using plain = ilu0(A, { shift: 0 });
  using guarded = ilu0(A);
  expect(solve(plain).converged).toBe(false);
  expect(solve(guarded).converged).toBe(true);

  using calm = toCsr(gridMatrix({ points }));
  A.values.set(calm.values);
  for (let step = 0; step < 7; step++) guarded.refresh();
  expect(guarded.shift).toBe(0);
});

test('a constraint needs no diagonal, and a zero pivot is moved and counted', () => {
  using saddle = fromTriplets(2, 2, [
    [0, 0, 2e-20],
    [0, 1, 1],
    [1, 0, 1],
  ]);
  using exact = ilu0(saddle);
  expect(applied(exact, Float64Array.of(0, 1))[1] / -2e-20).toBeCloseTo(1, 5);
  expect(exact.modifiedPivots).toBe(0);

  using singular = toCsr(gridMatrix({ points: [2], neumann: true }));
  using moved = ilu0(singular, { shift: 0 });
  expect(moved.modifiedPivots).toBe(1);
  expect(applied(moved, Float64Array.of(1, 0)).every(Number.isFinite)).toBe(true);
});

test('blocks pivot within themselves', () => {
  using pattern = patternOf(1, 1, (visit) => visit(0, 0));
  using A = new SparseMatrix(pattern, denseBlock(3, 3));
  A.values.set([0, 2, 0, 0, 0, 4, 5, 0, 0]);
  using inverse = ilu0(A);
  expect(maxDifference(applied(inverse, Float64Array.of(2, 8, 15)), [3, 1, 2])).toBeLessThan(1e-6);
});

test('NaN in the matrix reaches the solver, and bad input is refused', () => {
  using A = toCsr(gridMatrix({ points: [5] }));
  A.values[1] = NaN;
  using inverse = ilu0(A);
  expect(applied(inverse, randomVector(5)).some(Number.isNaN)).toBe(true);
  expect(() => ilu0(A, { shift: -1 })).toThrow(/shift must be/);
  using wide = fromTriplets(2, 3, []);
  expect(() => ilu0(wide)).toThrow(/square matrix/);
});

test('Jacobi divides by the diagonal, and follows the matrix', () => {
  using A = fromTriplets(2, 2, [
    [0, 0, 2],
    [1, 0, 3],
  ]);
  using inverse = jacobi(A);
  A.values[0] = 4;
  inverse.refresh();
  expect([...applied(inverse, Float64Array.of(8, 5))]).toEqual([2, 5]);
});
