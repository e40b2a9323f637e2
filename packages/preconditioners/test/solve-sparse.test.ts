import { Arena, heapUsage } from '@oseen/kernels';
import { NonFiniteMatrixError, type Entries } from '@oseen/linalg';
import { solveSparse, SPARSE_METHODS, SPARSE_PRECONDITIONERS, SparseSolver } from '@oseen/preconditioners';
import { gridMatrix, maxDifference, randomVector, relativeResidual, seededRandom } from '@oseen/tools/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { oseenSystem } from './support/problems.js';

const dense = (rows: number[][]): Entries => ({
  rows: rows.length,
  columns: rows[0].length,
  forEachEntry: (visit) => rows.forEach((row, i) => row.forEach((value, j) => value !== 0 && visit(i, j, value))),
});

const rescaled = (A: Entries, row: (i: number) => number, column = row): Entries => ({
  rows: A.rows,
  columns: A.columns,
  forEachEntry: (visit) => A.forEachEntry((i, j, value) => visit(i, j, row(i) * value * column(j))),
});

function times(A: Entries, x: Float64Array) {
  const y = new Float64Array(A.rows);
  A.forEachEntry((i, j, value) => (y[i] += value * x[j]));
  return y;
}

const laplacian = gridMatrix({ points: [12, 12] });
const floating = gridMatrix({ points: [12, 12], neumann: true });
const wild = (i: number) => 10 ** (((i * 7) % 41) - 20);

test.each([
  ['definite', laplacian, 'cholesky'],
  [
    'negative definite',
    rescaled(
      laplacian,
      () => -1,
      () => 1,
    ),
    'cholesky',
  ],
  ['large and definite', gridMatrix({ points: [22, 22, 22] }), 'cg'],
  ['indefinite', gridMatrix({ points: [12, 12], reaction: -1.1 }), 'lu'],
  ['convective', gridMatrix({ points: [12, 12], peclet: 30 }), 'lu'],
  ['singular', floating, 'shifted lu'],
  [
    'with an empty row',
    dense([
      [2, 0, 1],
      [0, 0, 0],
      [1, 0, 3],
    ]),
    'shifted lu',
  ],
  [
    'nilpotent',
    dense([
      [0, 1, 0],
      [0, 0, 1],
      [0, 0, 0],
    ]),
    'least squares',
  ],
])('solves a system that is %s', (_, A, method) => {
  const before = heapUsage().used;
  const b = times(A, randomVector(A.rows));
  const solution = solveSparse(A, b);
  expect(solution).toMatchObject({ converged: true, method, singular: method.includes(' ') });
  expect(relativeResidual(A, b, solution.x)).toBeLessThan(1e-8);
  expect(heapUsage().used).toBe(before);
});

test.each([undefined, 'gmres'] as const)('finds each unknown whatever the units, with %s', (method) => {
  const exact = randomVector(144);
  for (const row of [wild, () => 1e-290, () => 1e290]) {
    const A = rescaled(laplacian, row, () => 1);
    const { converged, x } = solveSparse(A, times(A, exact), { method, tolerance: 1e-12 });
    expect(converged).toBe(true);
    expect(maxDifference(x, exact)).toBeLessThan(1e-3);
  }
});

test('names the cause where there is no solution', () => {
  const ones = new Float64Array(144).fill(1);
  expect(solveSparse(floating, ones)).toMatchObject({ converged: false, cause: 'singular' });
  expect(solveSparse(dense([[0]]), Float64Array.of(1)).cause).toBe('singular');
  expect(solveSparse(dense([[1e-300]]), Float64Array.of(1e300)).cause).toBe('not finite');
  expect(
    solveSparse(
      rescaled(laplacian, wild, () => 1),
      ones,
    ).cause,
  ).toBe('ill-conditioned');
  expect(solveSparse(laplacian, ones, { preconditioner: 'none', maxIterations: 2 }).cause).toBe('no convergence');
  const indefinite = gridMatrix({ points: [12, 12], reaction: -1.1 });
  expect(solveSparse(indefinite, ones, { method: 'cholesky' }).cause).toBe('not positive definite');
});

test('refuses what is no square and finite system, and a choice that does not suit', () => {
  const b = Float64Array.of(1, 1);
  const skewed = dense([
    [1, 2],
    [0, 1],
  ]);
  expect(() => solveSparse(dense([[1], [2]]), b)).toThrow(/square/);
  expect(() =>
    solveSparse(
      dense([
        [1, NaN],
        [0, 1],
      ]),
      b,
    ),
  ).toThrow(NonFiniteMatrixError);
  expect(() => solveSparse(skewed, Float64Array.of(1, NaN))).toThrow(/NaN in row 1/);
  expect(() => solveSparse(skewed, b, { method: 'cg' })).toThrow(/needs a symmetric/);
  expect(() => solveSparse(skewed, b, { method: 'uzawa' })).toThrow(/block sizes/);
  expect(() => solveSparse(skewed, b, { blockSizes: [1, 2] })).toThrow(/add up/);
  expect(() => solveSparse(skewed, b, { method: 'lu', preconditioner: 'ilu0' })).toThrow(/no preconditioner/);
});

test('finds the blocks of a saddle point, and keeps its set-up for further right-hand sides', () => {
  using arena = new Arena();
  const { system } = oseenSystem(arena, 12);
  using solver = new SparseSolver(system, { preconditioner: 'block' });
  const sizes = [1, 2].map((seed) => {
    const b = randomVector(system.rows, seed);
    expect(relativeResidual(system, b, solver.solve(b).x)).toBeLessThan(1e-8);
    return heapUsage().used;
  });
  expect(sizes[1]).toBe(sizes[0]);
});

test('never claims a solution that is none, for any matrix and any choice', () => {
  const choices = fc.record(
    {
      method: fc.constantFrom(...SPARSE_METHODS),
      preconditioner: fc.constantFrom(...SPARSE_PRECONDITIONERS),
      deflation: fc.constantFrom(0, 0, 2),
    },
    { requiredKeys: [] },
  );
  const shapes = fc.record({ n: fc.integer({ min: 1, max: 9 }), symmetric: fc.boolean(), solvable: fc.boolean() });
  fc.assert(
    fc.property(shapes, fc.nat(), fc.oneof(fc.constant({}), choices), ({ n, symmetric, solvable }, seed, choice) => {
      const random = seededRandom(seed);
      const [density, shift] = [random(), random() < 0.4 ? 3 : 0];
      const a = Array.from({ length: n * n }, () => (random() < density ? Math.round(6 * random() - 3) : 0));
      const entry = (i: number, j: number) => a[i * n + j] + (symmetric ? a[j * n + i] : 0) + (i === j ? shift : 0);
      const A = dense([...Array(n).keys()].map((i, _, all) => all.map((j) => entry(i, j))));
      const b = solvable ? times(A, randomVector(n, seed)) : randomVector(n, seed);
      let solution;
      try {
        solution = solveSparse(A, b, { ...choice, maxIterations: 60, blockSizes: n > 2 ? [n - 1, 1] : undefined });
      } catch (error) {
        return void expect(String(error)).toMatch(/does not suit/);
      }
      expect(solution.x.every(Number.isFinite)).toBe(true);
      expect(solution.converged).toBe(solution.cause === undefined);
      if (solution.converged) expect(relativeResidual(A, b, solution.x) || 0).toBeLessThan(1.01e-8);
      if (solvable && Object.keys(choice).length === 0) expect(solution.converged).toBe(true);
    }),
    { numRuns: 400 },
  );
});
