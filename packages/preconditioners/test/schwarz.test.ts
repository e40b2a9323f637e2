import { Arena, heapUsage, useThreads } from '@oseen/kernels';
import { cg, gmres, lu, toCsr } from '@oseen/linalg';
import { algebraicMultigrid, ilu0, ilu2, schwarz } from '@oseen/preconditioners';
import { gridMatrix, maxDifference, randomVector, relativeResidual } from '@oseen/tools/testing';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { applied, forComponents, oseenSystem } from './support/problems.js';

function iterations(A, options, solve = gmres) {
  using preconditioner = schwarz(A, options);
  const [b, x] = [randomVector(A.rows), new Float64Array(A.rows)];
  const report = solve(A, b, x, { preconditioner, flexible: true });
  expect(relativeResidual(A, b, x)).toBeLessThan(2e-8);
  return report.iterations;
}

test('the coarse level keeps the iterations from growing with the subdomains', () => {
  const counts = [4, 9].map((n) => {
    using A = toCsr(gridMatrix({ points: [5 * n, 5 * n] }));
    return [0, 1].map((aggregates) => iterations(A, { subdomains: n * n, local: lu, aggregates }));
  });
  expect(counts[1][0]).toBeGreaterThan(1.8 * counts[0][0]);
  expect(counts[1][1]).toBeLessThan(1.4 * counts[0][1]);
});

test('with an overlap over everything it is the exact inverse', () => {
  using A = forComponents(2, gridMatrix({ points: [9, 7], peclet: 0.8 }));
  expect(iterations(A, { overlap: 20, local: lu })).toBe(1);
});

test('the symmetric form suits CG, and a floating problem has a coarse level', () => {
  using A = toCsr(gridMatrix({ points: [30, 30], neumann: true }));
  using preconditioner = schwarz(A, { symmetric: true, local: lu, subdomains: 9 });
  const [b, x] = [applied(A, randomVector(900)), new Float64Array(900)];
  expect(cg(A, b, x, { preconditioner }).iterations).toBeLessThan(45);
  expect(relativeResidual(A, b, x)).toBeLessThan(2e-8);
});

test('a saddle point system is solved whole', () => {
  using arena = new Arena();
  const { system } = oseenSystem(arena, 24);
  expect(iterations(system, { subdomains: 16 })).toBeLessThan(iterations(system, { subdomains: 16, aggregates: 0 }));
});

const innerIteration = (A) => ({
  rows: A.rows,
  columns: A.rows,
  apply: (x, y) => void gmres(A, x, y.fill(0), { tolerance: 0.1 }),
  refresh() {},
  [Symbol.dispose]() {},
});

test('subdomains run on the team with the same result, before and after a refresh', async () => {
  const { used } = heapUsage();
  {
    using arena = new Arena();
    arena.own(useThreads(2));
    await setTimeout(150);
    const A = arena.own(forComponents(2, gridMatrix({ points: [40, 40], peclet: 0.3 })));
    const x = randomVector(A.rows);
    for (const local of [ilu0, ilu2, lu, algebraicMultigrid, schwarz, innerIteration]) {
      // A solver that takes memory as it works cannot be recorded, so it is applied in the plain way.
      const plainly = (matrix) => {
        const inverse = local(matrix);
        const { rows, columns } = inverse;
        const apply = (b, y) => y.set(applied(inverse, b.slice()));
        return {
          rows,
          columns,
          apply,
          refresh: () => inverse.refresh(),
          [Symbol.dispose]: () => inverse[Symbol.dispose](),
        };
      };
      const [fast, plain] = [local, plainly].map((each) => arena.own(schwarz(A, { local: each })));
      for (const factor of [1, 3]) {
        A.values.forEach((value, k) => (A.values[k] = value > 0 ? factor * value : value));
        [fast, plain].forEach((inverse) => inverse.refresh());
        expect(maxDifference(applied(fast, x), applied(plain, x))).toBe(0);
        expect([fast.concurrent, plain.concurrent]).toEqual([local === innerIteration ? 0 : 4, 0]);
      }
    }
  }
  expect(heapUsage().used).toBe(used);
});

test('a refresh gives what a new build gives', () => {
  using A = toCsr(gridMatrix({ points: [20, 20], peclet: 0.5 }));
  using old = schwarz(A, { local: lu, aggregates: 2 });
  A.values.forEach((value, k) => (A.values[k] = value * (value > 0 ? 2 : 1)));
  old.refresh();
  using fresh = schwarz(A, { local: lu, aggregates: 2 });
  expect(maxDifference(applied(old, randomVector(400)), applied(fresh, randomVector(400)))).toBeLessThan(1e-13);
});
