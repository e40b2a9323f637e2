import { Arena, heapUsage } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';
import { bicgstab, blockMatrix, fromTriplets, toCsr } from '@oseen/linalg';
import { ilu2 } from '@oseen/preconditioners';
import { gridMatrix, maxDifference, randomVector, relativeResidual } from '@oseen/tools/testing';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { applied, oseenSystem } from './support/problems.js';

afterEach(() => expect(heapUsage().used).toBe(0));

/** The dense L, U, Ru and Rl of a matrix, as the kernel finds them with no scaling and no ordering. */
function allFactors(arena, { rows: n, pattern, values }, tau1, tau2) {
  const [order, ones] = [arena.i32(n).map((_, i) => i), arena.f64(n).fill(1)];
  const triangles = [0, 1, 2, 3].map(() => [arena.i32(n + 1), arena.i32(n * n), arena.f64(n * n)]);
  const [diagonals, scratch] = [2, 3].map((count) => Array.from({ length: count }, () => arena.f64(n)));
  const source = [n, pattern.rowStart, pattern.columnIndex, values, order, order, ones, ones, tau1, tau2];
  const progress = arena.i32(2);
  loops.ilu2Rows(1, ...source, ...triangles.flat(), arena.i32(4).fill(n * n), ...diagonals, ...scratch, progress);
  expect([...progress]).toEqual([n, 0]);
  return triangles.map(([start, column, entries], t) =>
    Array.from(order, (i) => {
      const row = Array(n)
        .fill(0)
        .with(i, diagonals[t]?.[i] ?? 0);
      for (let k = start[i]; k < start[i + 1]; k++) row[column[k]] = entries[k];
      return row;
    }),
  );
}

test.each([
  [0.1, 0.01],
  [0.1, 1e-4],
  [0.1, 0],
  [0.03, 0.03],
  [0, 0],
])('A = L U + L Ru + Rl U - E with E = O(tau2), for %d and %d', (tau1, tau2) => {
  using arena = new Arena();
  const A = arena.own(toCsr(oseenSystem(arena, 5).system));
  A.values.set(A.values.map((value) => value / 4.3));
  const [L, U, Ru, Rl] = allFactors(arena, A, tau1, tau2);
  const E = L.map((row, i) =>
    row.map((_, j) => row.reduce((sum, l, k) => sum + l * (U[k][j] + Ru[k][j]) + Rl[i][k] * U[k][j], 0)),
  );
  A.forEachEntry((i, j, value) => (E[i][j] -= value));
  // A dropped entry is at most tau2, times the diagonal entry that it was divided by.
  const largestDiagonal = Math.max(1, ...L.map((row, i) => row[i]));
  expect(Math.max(...E.flat().map(Math.abs))).toBeLessThan(tau2 * largestDiagonal + 1e-14);

  const sizes = (...factors) =>
    factors
      .flat()
      .flatMap((row, i) => row.filter((value, j) => value !== 0 && j !== i % A.rows))
      .map(Math.abs);
  expect(Math.min(...sizes(L, U))).toBeGreaterThan(tau1);
  expect(sizes(Rl, Ru).every((size) => size > tau2 && size <= tau1)).toBe(true);
  expect([sizes(Rl).length > 0, sizes(Ru).length > 0]).toEqual([tau2 < tau1, tau2 < tau1]);
});

test('zero thresholds give the exact inverse, with storage that has to grow, also after a refresh', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 14 }), fc.nat(), (n, seed) => {
      using arena = new Arena();
      const { A, system } = oseenSystem(arena, n);
      using inverse = ilu2(system, { tau1: 0 });
      const x = randomVector(system.rows, seed);
      expect(maxDifference(applied(inverse, applied(system, x)), x)).toBeLessThan(1e-10);
      A.values.set(randomVector(A.values.length, seed).map((noise, k) => A.values[k] * (2 + noise / 50)));
      inverse.refresh();
      expect(maxDifference(applied(inverse, applied(system, x)), x)).toBeLessThan(1e-10);
      expect(inverse.modifiedPivots).toBe(0);
    }),
    { numRuns: 12 },
  );
});

test('the second threshold saves iterations at about the same fill', () => {
  using arena = new Arena();
  const { A, B, system } = oseenSystem(arena, 48);
  const b = randomVector(system.rows);
  const [second, first] = [undefined, 0.03].map((tau2) => {
    const preconditioner = arena.own(ilu2(system, { tau2, blockSizes: [A.rows, B.rows] }));
    const x = new Float64Array(system.rows);
    const { iterations } = bicgstab(system, b, x, { preconditioner, tolerance: 1e-10 });
    expect(relativeResidual(system, b, x)).toBeLessThan(1e-10);
    return { iterations, fill: preconditioner.fill };
  });
  expect(second.iterations).toBeLessThan(first.iterations);
  expect(second.fill).toBeLessThan(1.2 * first.fill);
});

test('the factors do not depend on the units, and velocity goes first wherever it lies', () => {
  using arena = new Arena();
  const { A, B, gradient, system } = oseenSystem(arena, 12);
  using inverse = ilu2(system);
  const { fill } = inverse;
  A.values.set(A.values.map((value) => value * 2 ** -40));
  inverse.refresh();
  expect(inverse.fill).toBe(fill);
  using swapped = ilu2(
    blockMatrix([
      [undefined, B],
      [gradient, A],
    ]),
  );
  expect(swapped.modifiedPivots).toBe(0);
});

test('fill ignores stored zeros, and a zero pivot is moved and counted', () => {
  using A = toCsr(gridMatrix({ points: [9], neumann: true }));
  using singular = ilu2(A, { tau1: 0 });
  expect(singular).toMatchObject({ fill: 1, modifiedPivots: 1 });
  expect(applied(singular, randomVector(9)).every(Number.isFinite)).toBe(true);
  using exchange = fromTriplets(2, 2, [
    [0, 0, 0],
    [0, 1, 1],
    [1, 0, 1],
    [1, 1, 0],
  ]);
  using moved = ilu2(exchange);
  expect(moved).toMatchObject({ fill: 2, modifiedPivots: 1 });
});

test('NaN reaches the solver, and bad options are refused', () => {
  using A = toCsr(gridMatrix({ points: [5] }));
  expect(() => ilu2(A, { tau1: 0.01, tau2: 0.1 })).toThrow(/tau2 <= tau1/);
  expect(() => ilu2(A, { blockSizes: [2, 2] })).toThrow(/add up to 5/);
  A.values[1] = NaN;
  using inverse = ilu2(A);
  expect(applied(inverse, randomVector(5)).some(Number.isNaN)).toBe(true);
});
