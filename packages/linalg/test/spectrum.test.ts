import { heapUsage } from '@oseen/kernels';
import {
  cholesky,
  diagonalMatrix,
  eigenpairs,
  estimateSpectrum,
  NonFiniteMatrixError,
  NotPositiveDefiniteError,
  symmetricEigen,
  toCsr,
  toDense,
} from '@oseen/linalg';
import { gridMatrix, maxDifference, randomVector } from '@oseen/tools/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const chainValue = (k: number, n: number) => 4 * Math.sin((k * Math.PI) / (2 * (n + 1))) ** 2;
const times = (A: ArrayLike<number>, x: Float64Array) =>
  x.map((_, i) => x.reduce((sum, value, j) => sum + A[i * x.length + j] * value, 0));
const product = (x: Float64Array, y: Float64Array) => x.reduce((sum, value, i) => sum + value * y[i], 0);

describe('symmetricEigen', () => {
  test('gives the sines of a chain', () => {
    using A = toCsr(gridMatrix({ points: [40] }));
    const exact = Array.from({ length: 40 }, (_, k) => chainValue(k + 1, 40));
    expect(maxDifference(symmetricEigen(40, toDense(A), { vectors: false }).values, exact)).toBeLessThan(1e-14);
  });

  test('gives a full orthonormal set for any pencil, at any scale, with repeated and zero values too', () => {
    const sizes = fc.constantFrom(1e-120, 1, 1e120);
    fc.assert(
      fc.property(fc.nat(9), fc.nat(), sizes, fc.boolean(), (n, seed, size, plain) => {
        const [a, m] = [randomVector(n * n, seed).map(Math.round), randomVector(n * n, seed + 1)];
        const mirror = (k: number) => (k % n) * n + Math.floor(k / n);
        const A = a.map((value, k) => size * value * a[mirror(k)]);
        const M = m.map((value, k) => (k === mirror(k) ? (plain ? 1 : n) : plain ? 0 : value * m[mirror(k)]));
        const { values, vectors } = symmetricEigen(n, A, plain ? {} : { mass: M });
        expect(values).toEqual(values.toSorted((x, y) => x - y));
        expect(vectors).toHaveLength(n);
        vectors.forEach((x, k) => {
          const scaled = times(M, x).map((value) => values[k] * value);
          expect(maxDifference(times(A, x), scaled)).toBeLessThanOrEqual(1e-13 * size);
          vectors.forEach((y, l) => expect(product(y, times(M, x))).toBeCloseTo(Number(k === l), 12));
        });
      }),
    );
  });

  test('names what is wrong with its input', () => {
    expect(() => symmetricEigen(2, [1, NaN, NaN, 1])).toThrow(NonFiniteMatrixError);
    expect(() => symmetricEigen(2, [1, 0, 0, 1], { mass: [1, 2, 2, 1] })).toThrow(NotPositiveDefiniteError);
    expect(() => symmetricEigen(2, [1, 2, 3])).toThrow(/3 values/);
  });
});

describe('Lanczos', () => {
  test('finds the condition number of a Laplacian, and frees its vectors', () => {
    using A = toCsr(gridMatrix({ points: [30, 30] }));
    const before = heapUsage().used;
    const { condition, converged } = estimateSpectrum(A);
    expect(converged).toBe(true);
    expect(condition / (chainValue(30, 30) / chainValue(1, 30))).toBeCloseTo(1, 2);
    expect(heapUsage().used).toBe(before);
    const cut = estimateSpectrum(A, { maxIterations: 5 });
    expect(cut).toMatchObject({ converged: false, iterations: 5 });
    expect(cut.condition).toBeLessThan(condition);
  });

  test('leaves out a null space, and sees an exact preconditioner in one step', () => {
    using floating = toCsr(gridMatrix({ points: [50], neumann: true }));
    const { lowest } = estimateSpectrum(floating, { nullSpace: [new Float64Array(50).fill(1)] });
    expect(lowest / chainValue(1, 49)).toBeCloseTo(1, 4);
    using A = toCsr(gridMatrix({ points: [6, 6] }));
    using preconditioner = cholesky(A);
    expect(estimateSpectrum(A, { preconditioner })).toMatchObject({ iterations: 1, condition: 1, converged: true });
  });

  test('agrees with the dense solver on an indefinite pencil', () => {
    using A = toCsr(gridMatrix({ points: [9, 13], reaction: -1.3 }));
    const weights = randomVector(A.rows).map((value) => 2 + value);
    const preconditioner = diagonalMatrix(weights);
    const mass = toDense(diagonalMatrix(weights.map((weight) => 1 / weight)));
    const all = [...symmetricEigen(A.rows, toDense(A), { mass }).values];
    const small = all.toSorted((x, y) => Math.abs(x) - Math.abs(y)).slice(0, 3);
    expect(estimateSpectrum(A, { preconditioner }).nearestZero / small[0]).toBeCloseTo(1, 3);
    const gap = all.findIndex((value) => value > 0);
    const expected = {
      'below zero': all.slice(gap - 3, gap),
      'above zero': all.slice(gap, gap + 3),
      'nearest zero': small.sort((x, y) => x - y),
      lowest: all.slice(0, 3),
      highest: all.slice(-3),
    };
    for (const which of ['nearest zero', 'below zero', 'above zero', 'lowest', 'highest'] as const) {
      const { values, vectors } = eigenpairs(A, { preconditioner, count: 3, which });
      expect(maxDifference(values, expected[which])).toBeLessThan(1e-9);
      vectors.forEach((x, k) => {
        const scaled = times(mass, x).map((value) => values[k] * value);
        expect(maxDifference(times(toDense(A), x), scaled)).toBeLessThan(1e-5);
      });
    }
  });

  test('sees only the Krylov space of a given start', () => {
    const { condition } = estimateSpectrum(diagonalMatrix(Float64Array.of(-1, 2, 6)), {
      start: Float64Array.of(0, 1, 1),
    });
    expect(condition).toBeCloseTo(3, 12);
  });

  test('refuses NaN and an indefinite preconditioner', () => {
    const of = (...values: number[]) => diagonalMatrix(Float64Array.from(values));
    expect(() => estimateSpectrum(of(1, NaN))).toThrow(/not finite/);
    expect(() => estimateSpectrum(of(1, 2, 3), { preconditioner: of(1, -1, 1) })).toThrow(/not positive definite/);
    expect(estimateSpectrum(of(0, 0)).condition).toBe(Infinity);
  });
});
