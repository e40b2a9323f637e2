import { gmres, partition, toCsr } from '@oseen/linalg';
import { ilu0 } from '@oseen/preconditioners';
import { gridMatrix, onRanks, randomVector, relativeResidual } from '@oseen/tools/testing';
import { expect, test } from 'vitest';

/** The iterations for each problem, whose residual is recomputed. */
async function iterationsOn(size, method, problems) {
  const inputs = problems.map((problem) => {
    using A = toCsr(gridMatrix(problem));
    return { problem, method, owners: partition(A.pattern, size) };
  });
  const ranks = await onRanks(size, new URL('support/on-ranks.ts', import.meta.url), 'solves', inputs);
  return problems.map((problem, k) => {
    const whole = gridMatrix(problem);
    const x = new Float64Array(whole.rows);
    for (const results of ranks) results[k].nodes.forEach((node, i) => (x[node] += results[k].x[i]));
    expect(relativeResidual(whole, randomVector(whole.rows), x)).toBeLessThan(2e-8);
    return ranks[0][k].iterations;
  });
}

test('multigrid over ranks hardly slows with the grid or with the ranks', async () => {
  const grids = [{ points: [70, 70] }, { points: [210, 210] }];
  const [[small, large], [, spread]] = [
    await iterationsOn(2, 'multigrid', grids),
    await iterationsOn(6, 'multigrid', grids),
  ];
  // Without a coarse level, three times the points along an axis take three times the iterations.
  expect(large).toBeLessThan(1.5 * small);
  expect(spread).toBeLessThan(1.5 * large);
});

test("Schwarz's method over ranks is nearly the serial ILU", async () => {
  const problem = { points: [60, 40], peclet: 0.5, reaction: 0.5 };
  using A = toCsr(gridMatrix(problem));
  using preconditioner = ilu0(A);
  const serial = gmres(A, randomVector(A.rows), new Float64Array(A.rows), { preconditioner, flexible: true });
  const [spread] = await iterationsOn(4, 'schwarz', [problem]);
  expect(spread).toBeLessThan(1.5 * serial.iterations);
});
