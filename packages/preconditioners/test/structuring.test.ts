import { heapUsage } from '@oseen/kernels';
import { estimateSpectrum, FactorizationError, submatrix, toCsr } from '@oseen/linalg';
import { fastPoisson, structuring } from '@oseen/preconditioners';
import { gridMatrix, maxDifference, randomVector, relativeResidual } from '@oseen/tools/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gridPoints } from './support/boxes.js';
import { applied, forComponents } from './support/problems.js';

test('the fast Poisson solver is exact on a rectangle of any size', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 36 }), fc.integer({ min: 1, max: 9 }), (rows, columns) => {
      using inverse = fastPoisson(rows, columns);
      const b = randomVector(rows * columns);
      expect(relativeResidual(gridMatrix({ points: [columns, rows] }), b, applied(inverse, b))).toBeLessThan(1e-13);
    }),
    { numRuns: 40 },
  );
});

test.each(['bpx', 'amg', 'dd'] as const)('%s copes with a hole and a notch, on a finer grid too', (variant) => {
  const { used } = heapUsage();
  const conditions = [20, 45].map((side) => {
    const inside = (x, y) => Math.hypot(x / side - 0.3, y / side - 0.3) > 0.13 && Math.min(x, y) < 0.6 * side;
    using whole = toCsr(gridMatrix({ points: [side, side] }));
    const nodes = new Int32Array(whole.rows).map((_, i) => i).filter((i) => inside(i % side, Math.floor(i / side)));
    using A = submatrix(whole, nodes);
    using preconditioner = structuring(A, { ...gridPoints(side, inside), variant });
    return estimateSpectrum(A, { preconditioner }).condition;
  });
  // With no preconditioner it grows fivefold.
  expect(conditions[1]).toBeLessThan(2 * conditions[0]);
  expect(heapUsage().used).toBe(used);
});

test('it is the same for each component, at any place and size of the domain', () => {
  const { points, fixed } = gridPoints(9);
  using scalar = toCsr(gridMatrix({ points: [9, 9] }));
  using pair = forComponents(2, scalar);
  using plain = structuring(scalar, { points, fixed });
  using tiny = structuring(pair, {
    points: points.map((x) => (x + 40) / 2 ** 20),
    fixed: fixed.map((x) => (x + 40) / 2 ** 20),
  });
  const [x, odd] = [randomVector(162), (_, i) => i % 2 === 1];
  expect(maxDifference(applied(tiny, x).filter(odd), applied(plain, x.filter(odd)))).toBeLessThan(1e-13);
});

test('points that coincide, are missing or are not finite are refused', () => {
  using A = toCsr(gridMatrix({ points: [3, 3] }));
  const { points, fixed } = gridPoints(3);
  expect(() => structuring(A, { points: points.with(2, 1e-9), fixed })).toThrow(FactorizationError);
  expect(() => structuring(A, { points: points.subarray(2), fixed })).toThrow(/9 nodes, and there are 8 points/);
  expect(() => structuring(A, { points: points.with(0, NaN), fixed })).toThrow(/finite/);
});
