import { heapUsage } from '@oseen/kernels';
import { bicgstab, cg, diagonalMatrix, fromTriplets, gmres, minres, SolveError, toCsr } from '@oseen/linalg';
import { gridMatrix, maxDifference, randomVector, relativeResidual } from '@oseen/tools/testing';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';

afterEach(() => expect(heapUsage().used).toBe(0));

const fgmres = (A, b, x, options) => gmres(A, b, x, { ...options, flexible: true });
const zeros = (A) => new Float64Array(A.rows);
const operatorLike = (A, apply) => ({ rows: A.rows, columns: A.columns, apply });
const total = (x) => x.reduce((sum, value) => sum + value);

function counting(A) {
  const counter = { products: 0, ...operatorLike(A, (x, y) => (counter.products++, A.apply(x, y))) };
  return counter;
}

describe.each(Object.entries({ cg, minres, gmres, fgmres, bicgstab }))('%s', (name, solve) => {
  const points = [12, 11];

  test('meets the tolerance from any start and in any units, and reports the true residual', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: -30, max: 30 }), (seed, exponent) => {
        using A = toCsr(gridMatrix({ points, peclet: ['cg', 'minres'].includes(name) ? 0 : 0.6 }));
        A.values.set(A.values.map((value) => value * 10 ** exponent));
        const [b, x] = [randomVector(A.rows, seed).map((value) => value * 10 ** exponent), randomVector(A.rows)];
        const preconditioner = diagonalMatrix(randomVector(A.rows, seed + 1).map((value) => 2 + value));
        const seen = [];
        const report = solve(A, b, x, { preconditioner, onIteration: (k, residual) => (seen[k - 1] = residual) });
        expect(report.status).toBe('converged');
        expect(relativeResidual(A, b, x)).toBeLessThan(1e-8);
        expect(report.residual / relativeResidual(A, b, x)).toBeCloseTo(1, 4);
        expect(report.history[report.iterations] / report.residual).toBeCloseTo(1, 3);
        expect(seen).toEqual(report.history.slice(1));
      }),
      { numRuns: 10 },
    );
  });

  test.each([1, 4])('takes as many iterations as there are eigenvalues: %i', (count) => {
    const A = diagonalMatrix(Float64Array.from({ length: 40 }, (_, i) => 1 + (i % count)));
    expect(solve(A, randomVector(40), zeros(A))).toMatchObject({ converged: true, iterations: count });
  });

  test('solves a singular system, whose null space is given in any basis', () => {
    using A = toCsr(gridMatrix({ points, neumann: true }));
    const [b, x] = [randomVector(A.rows), randomVector(A.rows, 2)];
    const nullSpace = [zeros(A).fill(3), zeros(A).fill(-1)];
    const preconditioner = diagonalMatrix(x.map((value) => 2 + value));
    expect(solve(A, b, x, { nullSpace, preconditioner }).converged).toBe(true);
    const mean = total(b) / b.length;
    expect(
      relativeResidual(
        A,
        b.map((value) => value - mean),
        x,
      ),
    ).toBeLessThan(1e-8);
    expect(total(x)).toBeCloseTo(0, 9);
  });

  test('does not claim to solve an inconsistent system, or to beat rounding', () => {
    using singular = toCsr(gridMatrix({ points, neumann: true }));
    using A = toCsr(gridMatrix({ points }));
    const [b, x] = [randomVector(A.rows), zeros(A)];
    expect(solve(singular, b, x).converged).toBe(false);
    expect(x.every(Number.isFinite)).toBe(true);
    expect(solve(A, b, x.fill(0), { tolerance: 1e-19, maxIterations: 5000 }).status).toBe('stagnation');
    expect(relativeResidual(A, b, x)).toBeLessThan(1e-14);
  });

  test('stops at the limit, at the absolute tolerance, and at once for b = 0', () => {
    using A = toCsr(gridMatrix({ points }));
    const [b, x] = [randomVector(A.rows), zeros(A)];
    const report = solve(A, b, x, { maxIterations: 3 });
    expect(report).toMatchObject({ converged: false, status: 'iteration limit', iterations: 3 });
    expect(new SolveError(report).message).toMatch(/reached its limit after 3 iterations/);
    expect(solve(A, b, x, { absoluteTolerance: 100 })).toMatchObject({ converged: true, iterations: 0 });
    expect(solve(A, zeros(A), x)).toMatchObject({ converged: true, iterations: 0, residual: 0 });
    expect(x).toEqual(zeros(A));
  });

  test.each([NaN, Infinity])('reports %d wherever it comes from, and keeps it out of x', (bad) => {
    using A = toCsr(gridMatrix({ points }));
    const b = randomVector(A.rows);
    const failing = (calls) => operatorLike(A, (x, y) => y.set(calls-- > 0 ? x : x.with(5, bad)));
    const cases = [
      [A, b.with(3, bad), zeros(A)],
      [A, b, zeros(A).with(3, bad)],
      [failing(0), b, zeros(A)],
      ...[0, 3, 4].map((calls) => [A, b, zeros(A), { preconditioner: failing(calls) }]),
    ];
    for (const problem of cases) {
      expect(solve(...problem).status).toBe('not finite');
      expect(problem[2].every(Number.isFinite)).toBe(true);
    }
  });

  test('refuses bad sizes and options', () => {
    const A = diagonalMatrix(Float64Array.of(1, 2));
    expect(() => solve(A, new Float64Array(3), zeros(A))).toThrow(/2 by 2 operator/);
    expect(() => solve(A, zeros(A), zeros(A), { tolerance: NaN })).toThrow(/tolerance must be/);
  });
});

test('MINRES solves an indefinite system in step with GMRES, where CG says why it cannot', () => {
  using A = toCsr(gridMatrix({ points: [12, 11], reaction: -1.3 }));
  const b = randomVector(A.rows);
  const [short, full] = [minres, gmres].map((solve) => solve(A, b, zeros(A)));
  expect(short.converged).toBe(true);
  expect(maxDifference(short.history.slice(0, 20), full.history.slice(0, 20))).toBeLessThan(1e-10);
  expect(cg(A, b, zeros(A)).status).toBe('indefinite');
  expect(minres(A, b, zeros(A), { preconditioner: diagonalMatrix(b) }).status).toBe('indefinite');
});

test('a rotation breaks BiCGStab and stalls GMRES(1), but not GMRES(2)', () => {
  using A = fromTriplets(2, 2, [
    [0, 1, 1],
    [1, 0, -1],
  ]);
  const b = Float64Array.of(1, 0);
  expect(bicgstab(A, b, zeros(A)).status).toBe('breakdown');
  expect(gmres(A, b, zeros(A), { restart: 1 }).status).toBe('stagnation');
  expect(gmres(A, b, zeros(A), { restart: 2 }).status).toBe('converged');
});

test('GMRES keeps its basis orthogonal: n iterations solve an ill-conditioned system of size n', () => {
  const A = diagonalMatrix(Float64Array.from({ length: 80 }, (_, i) => 10 ** (i / 10)));
  expect(gmres(A, randomVector(80), zeros(A), { maxIterations: 80, tolerance: 1e-7 }).converged).toBe(true);
});

test('a null space belongs to one solve, and one inside its preconditioner does not inherit it', () => {
  using A = toCsr(gridMatrix({ points: [8, 8], neumann: true }));
  const [ones, inverseOfOnes] = [zeros(A).fill(1), zeros(A)];
  const mass = diagonalMatrix(zeros(A).fill(4));
  const preconditioner = operatorLike(A, (r, z) => {
    cg(mass, ones, inverseOfOnes.fill(0));
    cg(mass, r, z.fill(0));
  });
  expect(minres(A, randomVector(A.rows), zeros(A), { nullSpace: [ones], preconditioner }).converged).toBe(true);
  expect(maxDifference(inverseOfOnes, zeros(A).fill(0.25))).toBeLessThan(1e-12);
});

test('FGMRES takes an inner iteration as its preconditioner, through restarts', () => {
  using A = toCsr(gridMatrix({ points: [20, 20], peclet: 0.5 }));
  const preconditioner = operatorLike(A, (r, z) => gmres(A, r, z.fill(0), { maxIterations: 4 }));
  const [b, x] = [randomVector(A.rows), zeros(A)];
  expect(fgmres(A, b, x, { preconditioner, restart: 5 }).iterations).toBeGreaterThan(5);
  expect(relativeResidual(A, b, x)).toBeLessThan(1e-8);
});

test.each([
  [1e-6, 0],
  [1e-12, 1],
])('trusting FGMRES to %d spends %i products outside its iterations', (tolerance, extra) => {
  using matrix = toCsr(gridMatrix({ points: [20, 20], peclet: 0.5, reaction: 3 }));
  const [A, b, x] = [counting(matrix), randomVector(matrix.rows), zeros(matrix)];
  const { iterations, residual } = fgmres(A, b, x, { tolerance, trustRecurrence: true });
  expect(A.products).toBe(iterations + extra);
  expect(residual / relativeResidual(matrix, b, x)).toBeCloseTo(1, 2);
});
