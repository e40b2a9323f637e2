import { bicgstab, cg, distributed, gmres, Halo, lowRank, minres, singleProcess, toCsr } from '@oseen/linalg';
import { gridMatrix, maxDifference, randomVector } from '@oseen/tools/testing';
import { once } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';

function onTwoRanks(task) {
  const { port1, port2 } = new MessageChannel();
  const posted = new Int32Array(new SharedArrayBuffer(8));
  const script = JSON.stringify(new URL('support/rank.ts', import.meta.url));
  const source = `import('tsx/esm/api').then(({ register }) => (register(), import(${script})))`;
  const results = [port1, port2].map(async (port, rank) => {
    const workerData = { ...task, rank, port, posted };
    const execArgv = ['--conditions=@oseen/source'];
    const [result] = await once(
      new Worker(source, { eval: true, execArgv, workerData, transferList: [port] }),
      'message',
    );
    return result;
  });
  return Promise.all(results);
}

test('a solve over two ranks equals the serial one', async () => {
  const [problem, cut] = [{ points: [6, 10], neumann: true }, 24];
  const ranks = await onTwoRanks({ problem, cut });
  using A = toCsr(gridMatrix(problem));
  for (const [name, solve] of Object.entries({ cg, minres, gmres, bicgstab })) {
    const x = new Float64Array(A.rows);
    const serial = solve(A, randomVector(A.rows), x, { nullSpace: [new Float64Array(A.rows).fill(1)] });
    const [first, second] = ranks.map((rank) => rank[name]);
    expect(first.report).toEqual(second.report);
    expect(first.report.converged).toBe(true);
    expect(maxDifference(first.report.history.slice(0, 10), serial.history.slice(0, 10))).toBeLessThan(1e-12);
    expect(maxDifference([...first.x, ...second.x], x)).toBeLessThan(1e-7);
  }
  const holders = ranks.flatMap((rank) => [...rank.holders]);
  expect(holders).toEqual(holders.map((_, i) => (i >= cut - 6 && i < cut + 6 ? 2 : 1)));
});

test('a halo that does not fit is refused', () => {
  expect(() => new Halo(2, [{ rank: 0, sends: Int32Array.of(2), ghosts: 1 }])).toThrow(/only 2 entries are owned/);
  expect(() => distributed(lowRank(3, []), new Halo(2, []), singleProcess)).toThrow(/3 columns, for 2 owned/);
});
