import { Arena } from '@oseen/kernels';
import { cg, diagonalMatrix, dot, fromTriplets, minres, NotPositiveDefiniteError, toCsr } from '@oseen/linalg';
import { flowingRegions, incompleteCholesky, interfaceSchur, lumpedInverse, removeMean } from '@oseen/preconditioners';
import { gridMatrix, maxDifference, randomVector, relativeResidual } from '@oseen/tools/testing';
import { describe, expect, test } from 'vitest';
import { applied, gradedQuadratic } from './support/problems.js';

describe('incomplete Cholesky', () => {
  test('is exact without dropping, and symmetric and thinner with it', () => {
    using A = toCsr(gridMatrix({ points: [7, 6, 5] }));
    const [x, y] = [randomVector(A.rows, 1), randomVector(A.rows, 2)];
    using exact = incompleteCholesky(A, { dropTolerance: 0 });
    expect(maxDifference(applied(exact, applied(A, x)), x)).toBeLessThan(1e-13);
    using rough = incompleteCholesky(A, { dropTolerance: 0.03 });
    expect(dot(x, applied(rough, y))).toBeCloseTo(dot(y, applied(rough, x)), 12);
    expect(rough.fill).toBeLessThan(exact.fill / 3);
  });

  test('shifts the diagonal to stay definite, and refuses one that is not positive', () => {
    using A = toCsr(gridMatrix({ points: [9, 9], reaction: -1 }));
    using preconditioner = incompleteCholesky(A);
    expect(preconditioner.shift).toBeGreaterThan(0);
    expect(minres(A, randomVector(81), new Float64Array(81), { preconditioner }).converged).toBe(true);
    using negative = fromTriplets(1, 1, [[0, 0, -1]]);
    expect(() => incompleteCholesky(negative)).toThrow(NotPositiveDefiniteError);
  });
});

describe('deflation', () => {
  const n = 200;
  const unit = (k: number) => new Float64Array(n).fill(1, k, k + 1);
  const b = randomVector(n);

  test.each([
    ['cg', cg, 1],
    ['minres', minres, -1],
  ] as const)('lets %s run as if the small eigenvalues were not there', (_, method, sign) => {
    const bulk = randomVector(n, 2).map((value, i) => (2 + value) * sign ** i);
    const count = (values: Float64Array, deflation: Float64Array[]) => {
      const [A, x] = [diagonalMatrix(values), new Float64Array(n)];
      const { iterations } = method(A, b, x, { deflation });
      expect(relativeResidual(A, b, x)).toBeLessThan(1e-8);
      return iterations;
    };
    const slow = bulk.with(0, 1e-6).with(1, sign * 1e-4);
    const dependent = [unit(0), unit(1), unit(0).with(1, 1), new Float64Array(n)];
    expect(count(slow, dependent)).toBeLessThanOrEqual(count(bulk, []));
    expect(count(slow, [])).toBeGreaterThan(1.5 * count(bulk, []));
  });

  test('takes the same steps on the split form L^-1 A L^-T, whose vectors are L^T Y', () => {
    const entries = gridMatrix({ points: [n], reaction: -0.5 });
    const L = randomVector(n, 3).map((value) => 2 + value);
    using A = toCsr(entries);
    using split = toCsr({
      ...entries,
      forEachEntry: (visit) => entries.forEachEntry((i, j, a) => visit(i, j, a / (L[i] * L[j]))),
    });
    const [y, x, w] = [randomVector(n, 4), new Float64Array(n), new Float64Array(n)];
    const preconditioner = diagonalMatrix(L.map((value) => value ** -2));
    minres(A, b, x, { preconditioner, deflation: [y], maxIterations: 10 });
    minres(
      split,
      b.map((value, i) => value / L[i]),
      w,
      { deflation: [y.map((value, i) => value * L[i])], maxIterations: 10 },
    );
    expect(Math.max(...x)).toBeGreaterThan(0.1);
    expect(
      maxDifference(
        x,
        w.map((value, i) => value / L[i]),
      ),
    ).toBeLessThan(1e-10);
  });

  test('ignores a vector of the null space', () => {
    using A = toCsr(gradedQuadratic(3));
    const [load, x] = [applied(A, randomVector(A.rows)), new Float64Array(A.rows)];
    expect(minres(A, load, x, { deflation: [x.map(() => 0.1)] }).converged).toBe(true);
    expect(Math.max(...x.map(Math.abs))).toBeLessThan(2);
  });
});

test("MINRES can stop on the preconditioner's norm, which falls at every step", () => {
  using A = toCsr(gridMatrix({ points: [12, 12], reaction: -0.9 }));
  const [b, x] = [randomVector(144), new Float64Array(144)];
  const preconditioner = diagonalMatrix(randomVector(144, 2).map((value) => 3 ** value));
  const { history, residual } = minres(A, b, x, { preconditioner, norm: 'preconditioner', tolerance: 1e-5 });
  const size = (r: Float64Array) => Math.sqrt(dot(r, applied(preconditioner, r)));
  expect(size(applied(A, x).map((value, i) => b[i] - value)) / size(b) / residual).toBeCloseTo(1, 6);
  expect(residual).toBeLessThan(1e-5);
  expect(history).toEqual(history.toSorted((u, v) => v - u));
});

test('the interface preconditioner inverts G, also after a refresh', () => {
  using arena = new Arena();
  const mass = arena.own(toCsr(gridMatrix({ points: [20], reaction: 3 })));
  const weights = new Float64Array(20).fill(1).fill(1e4, 12);
  const fluids = {
    mass,
    weightedMass: diagonalMatrix(weights),
    step: weights.map((w) => (w > 1 ? -3 : 2)),
    viscosity: 1,
  };
  const inverse = arena.own(interfaceSchur(fluids));
  const x = randomVector(20);
  expect(maxDifference(applied(inverse, applied(inverse.matrix, x)), x)).toBeLessThan(1e-9);
  const before = applied(inverse, x);
  weights.forEach((weight, i) => (weights[i] = weight / 7));
  fluids.viscosity = 7;
  inverse.refresh();
  expect(
    maxDifference(
      applied(inverse, x),
      before.map((value) => 7 * value),
    ),
  ).toBeLessThan(1e-12);
});

test('lumping needs positive row sums, and a mean is taken with the weights', () => {
  using floating = toCsr(gridMatrix({ points: [4], neumann: true }));
  expect(() => lumpedInverse(floating)).toThrow(/cannot be lumped/);
  const p = Float64Array.of(4, 0);
  removeMean(diagonalMatrix(Float64Array.of(1, 3)), p);
  expect([...p]).toEqual([3, -1]);
});

test('flowing regions are the soft parts that stiff ones separate, from the largest', () => {
  using chain = toCsr(gridMatrix({ points: [7] }));
  const regions = flowingRegions(chain.pattern, Float64Array.of(1, 1e4, 2, 1, 3, 900, 1e4));
  expect(regions.map((indicator) => indicator.join(''))).toEqual(['0011100', '1000000']);
  expect(flowingRegions(chain.pattern, new Float64Array(7).fill(3))).toEqual([]);
});
