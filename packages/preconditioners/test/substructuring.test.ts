import { Arena, heapUsage, useThreads } from '@oseen/kernels';
import { estimateSpectrum, gmres, SingularMatrixError, toCsr } from '@oseen/linalg';
import { bdd, bddc, ilu2, schwarz } from '@oseen/preconditioners';
import { gridMatrix, maxDifference, randomVector, relativeResidual } from '@oseen/tools/testing';
import { expect, test } from 'vitest';
import { inBoxes } from './support/boxes.js';
import { applied } from './support/problems.js';

test.each([bdd, bddc])('%o has eigenvalues from 1 to a few, on many subdomains too', (method) => {
  for (const count of [3, 6]) {
    using A = toCsr(gridMatrix({ points: [4 * count - 1, 4 * count - 1] }));
    using preconditioner = method(inBoxes(A, count));
    const { lowest, highest } = estimateSpectrum(A, { preconditioner, maxIterations: 12 });
    expect(lowest).toBeGreaterThan(1 - 1e-9);
    expect(highest).toBeLessThan(2.2);
  }
});

test.each([bdd, bddc])(
  '%o follows a change that lifts subdomains afloat, on the team, and frees its memory',
  (method) => {
    const { used } = heapUsage();
    {
      using arena = new Arena();
      const [A, windy] = [0, 0.6].map((peclet) =>
        arena.own(toCsr(gridMatrix({ points: [15, 15], peclet, reaction: peclet }))),
      );
      const [old, fresh, x] = [
        arena.own(method(inBoxes(A, 4))),
        arena.own(method(inBoxes(windy, 4))),
        randomVector(A.rows),
      ];
      const expected = applied(fresh, x);
      arena.own(useThreads(2));
      applied(old, x);
      A.values.set(windy.values);
      old.refresh();
      expect(maxDifference(applied(old, x), expected)).toBeLessThan(1e-11);
    }
    expect(heapUsage().used).toBe(used);
  },
);

test('other preconditioners may stand for the local solves', () => {
  using A = toCsr(gridMatrix({ points: [23, 23] }));
  const local = (matrix) =>
    schwarz(matrix, { subdomains: 2, overlap: 4, local: (part) => ilu2(part, { tau1: 0.001 }) });
  using preconditioner = bddc(inBoxes(A, 3), { local, constraints: 'corners' });
  const [b, x] = [randomVector(A.rows), new Float64Array(A.rows)];
  expect(gmres(A, b, x, { preconditioner }).iterations).toBeLessThan(40);
  expect(relativeResidual(A, b, x)).toBeLessThan(2e-8);
});

test('a wrong or singular decomposition is refused, and nothing is lost', () => {
  const { used } = heapUsage();
  const system = inBoxes(gridMatrix({ points: [7, 7] }), 2);
  expect(() => bdd({ ...system, subdomains: system.subdomains.slice(1) })).toThrow(/Unknown 0 is in no subdomain/);
  expect(() => bdd({ ...system, size: 40 })).toThrow(/not among the system's 40/);
  expect(() => bddc({ ...system, modes: [new Float64Array(3)] })).toThrow(/49 entries/);
  const ring = [
    [0, 1],
    [1, 2],
  ].map((pair) => ({ unknowns: Int32Array.from(pair), matrix: gridMatrix({ points: [2], neumann: true }) }));
  expect(() => bddc({ size: 3, subdomains: ring }, { constraints: 'corners' })).toThrow(SingularMatrixError);
  expect(heapUsage().used).toBe(used);
});
