import { Arena, heapUsage, useThreads } from '@oseen/kernels';
import { axpy, cg, diagonalMatrix, dot, gmres, norm, toCsr, transpose } from '@oseen/linalg';
import { algebraicMultigrid, geometricMultigrid, multigrid } from '@oseen/preconditioners';
import { gridMatrix, maxDifference, randomVector, relativeResidual } from '@oseen/tools/testing';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { applied, forComponents, gradedQuadratic, tensor } from './support/problems.js';

afterEach(() => expect(heapUsage().used).toBe(0));

/** The iterations that solve a consistent system, with the preconditioner that `build` makes. */
function iterations(entries, build = algebraicMultigrid, solve = cg) {
  using A = toCsr(entries);
  using preconditioner = build(A);
  const [b, x] = [applied(A, randomVector(A.rows)), new Float64Array(A.rows)];
  const report = solve(A, b, x, { preconditioner, flexible: true });
  expect(relativeResidual(A, b, x)).toBeLessThan(1e-8);
  return report.iterations;
}

const mapped = (entries, change) => ({
  ...entries,
  forEachEntry: (visit) => entries.forEachEntry((i, j, value) => visit(i, j, change(i, j, value))),
});

/** Linear interpolation from every second point of a line. `offset` is 1 if the ends are left out. */
function interpolation(coarse, offset) {
  const rows = 2 * coarse - 1 + 2 * offset;
  const forEachEntry = (visit) => {
    for (let j = 0; j < coarse; j++) {
      for (const side of [-1, 0, 1]) {
        const i = 2 * j + offset + side;
        if (i >= 0 && i < rows) visit(i, j, side === 0 ? 1 : 0.5);
      }
    }
  };
  return { rows, columns: coarse, forEachEntry };
}

test.each([
  ['a cube', (size) => gridMatrix({ points: [size, size, size] }), 16, 35],
  ['an insulated cube', (size) => gridMatrix({ points: [size, size, size], neumann: true }), 16, 35],
  ['graded quadratic elements', gradedQuadratic, 24, 76],
])('iterations are few, and hardly grow over a tenfold mesh: %s', (_, problem, small, large) => {
  const few = iterations(problem(small));
  expect(few).toBeLessThan(20);
  expect(iterations(problem(large))).toBeLessThan(1.3 * few);
});

test('the cycle is symmetric and positive, on threads too, and treats components alike', () => {
  const entries = gridMatrix({ points: [24, 18, 18], neumann: true });
  const options = fc.record({
    smoother: fc.constantFrom('gauss-seidel', 'ilu0'),
    cycle: fc.constantFrom('V', 'W'),
    sweeps: fc.integer({ min: 1, max: 3 }),
  });
  fc.assert(
    fc.property(options, fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 3 }), (chosen, width, threads) => {
      using arena = new Arena();
      arena.own(useThreads(threads));
      const [M, scalar] = [width, 1].map((count) =>
        arena.own(algebraicMultigrid(arena.own(forComponents(count, entries)), chosen)),
      );
      const [x, y] = [randomVector(M.rows, 1), randomVector(M.rows, 2)];
      const [Mx, My] = [applied(M, x), applied(M, y)];
      const digits = chosen.smoother === 'ilu0' ? 1e-6 : 1e-12;
      expect(Math.abs(dot(y, Mx) - dot(x, My))).toBeLessThan(digits * norm(x) * norm(Mx));
      expect(dot(x, Mx)).toBeGreaterThan(0);
      const last = (vector) => vector.filter((_, i) => i % width === width - 1);
      expect(maxDifference(last(Mx), applied(scalar, last(x)))).toBeLessThan(digits * norm(Mx));
    }),
    { numRuns: 8 },
  );
});

test('a refresh follows new values and units', () => {
  using A = toCsr(gridMatrix({ points: [40, 40] }));
  using M = algebraicMultigrid(A);
  const b = randomVector(A.rows);
  const before = applied(M, b);
  A.values.set(A.values.map((value) => value * -1e-30));
  M.refresh();
  expect(
    maxDifference(
      applied(M, b).map((value) => value * -1e-30),
      before,
    ),
  ).toBeLessThan(1e-11);
});

test('a near null vector undoes a scaling of the unknowns', () => {
  const entries = gridMatrix({ points: [50, 50] });
  const scale = randomVector(entries.rows).map((value) => Math.sign(value) * 3 ** Math.abs(value));
  const scaled = mapped(entries, (i, j, value) => value / (scale[i] * scale[j]));
  const informed = iterations(scaled, (A) => algebraicMultigrid(A, { nearNullSpace: scale }));
  expect(informed).toBeLessThanOrEqual(iterations(entries) + 2);
  expect(iterations(scaled)).toBeGreaterThan(3 * informed);
});

test('it copes with many floating parts, with no couplings, with one node and with none', () => {
  const parts = diagonalMatrix(randomVector(400).map((value) => 2 + value));
  expect(iterations(tensor(gridMatrix({ points: [3, 3], neumann: true }), parts))).toBeLessThan(15);
  expect(iterations(parts)).toBe(1);
  expect(iterations(gridMatrix({ points: [1] }))).toBe(1);
  using empty = toCsr(gridMatrix({ points: [0] }));
  using M = algebraicMultigrid(empty);
  expect(applied(M, new Float64Array(0))).toHaveLength(0);
});

test('a null space is not amplified', () => {
  using A = toCsr(gradedQuadratic(20));
  using M = algebraicMultigrid(A);
  const constant = new Float64Array(A.rows).fill(1);
  expect(norm(applied(M, constant)) / norm(constant)).toBeLessThan(A.rows);
});

test('ILU(0) smoothing handles convection', () => {
  const build = (A) => algebraicMultigrid(A, { smoother: 'ilu0' });
  expect(iterations(gridMatrix({ points: [90, 90], peclet: 0.3 }), build, gmres)).toBeLessThan(15);
});

test.each([1e-12, 1e12])(
  'geometric multigrid is independent of the mesh, with prescribed values in units of %d',
  (unit) => {
    const counts = [4, 7].map((depth) => {
      using arena = new Arena();
      const n = 2 ** depth + 1;
      const prescribed = (i) => [i % n, Math.floor(i / n)].some((index) => index % (n - 1) === 0);
      const entries = mapped(gridMatrix({ points: [n, n] }), (i, j, value) =>
        prescribed(i) || prescribed(j) ? Number(i === j) : unit * value,
      );
      const lines = [1, 2, 3].map((level) => interpolation(2 ** (depth - level) + 1, 0));
      const prolongations = lines.map((line) => arena.own(toCsr(tensor(line, line))));
      expect(() => geometricMultigrid(arena.own(toCsr(entries)), prolongations.toReversed())).toThrow(
        /from the finest/,
      );
      const inside = (A, b, x, options) =>
        cg(
          A,
          b.map((value, i) => (b[i] = prescribed(i) ? 0 : value)),
          x,
          options,
        );
      return iterations(entries, (A) => geometricMultigrid(A, prolongations), inside);
    });
    expect(counts[1]).toBeLessThan(12);
    expect(counts[1]).toBeLessThan(1.3 * counts[0]);
  },
);

test('levels with no matrices give the textbook rate of damped Jacobi', () => {
  using arena = new Arena();
  const operatorOf = (rows, columns, apply) => ({ rows, columns, apply });
  const levels = [127, 63, 31, 15, 7, 3].map((n) => {
    const operator = operatorOf(n, n, (x, y) =>
      x.forEach((value, i) => (y[i] = (n + 1) * (2 * value - (x[i - 1] ?? 0) - (x[i + 1] ?? 0)))),
    );
    const after = (b, x) => applied(operator, x).forEach((Ax, i) => (x[i] += (b[i] - Ax) / (3 * (n + 1))));
    const P = arena.own(toCsr(interpolation((n - 1) / 2, 1)));
    const prolongation = operatorOf(P.rows, P.columns, (x, y) => P.apply(x, y));
    return {
      operator,
      prolongation,
      restriction: arena.own(transpose(P)),
      smoother: { before: (b, x) => after(b, x.fill(0)), after },
    };
  });
  const coarsest = diagonalMatrix(Float64Array.of(1 / 4));
  const M = arena.own(multigrid(levels, { coarsest, cycle: 'W' }));
  const error = randomVector(127);
  const sizes = Array.from(
    { length: 12 },
    () => (axpy(-1, applied(M, applied(levels[0].operator, error)), error), norm(error)),
  );
  // The two-grid factor with two steps of weight 2/3 is 1/9.
  expect(sizes[11] / sizes[10]).toBeCloseTo(1 / 9, 1);
  expect(() => multigrid(levels.slice(0, 2), { coarsest })).toThrow(/restriction of level 1 is 31 by 63, not 1 by 63/);
});
