import { bicgstab, cg, distributed, fromTriplets, gmres, Halo, minres, partition, toCsr } from '@oseen/linalg';
import { gridMatrix, maxDifference, onRanks, randomVector, relativeResidual } from '@oseen/tools/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const JOBS = new URL('support/on-ranks.ts', import.meta.url);

/** Each rank's vector is zero at its ghosts, so they add up to the whole one. */
function joined(size, parts) {
  const whole = new Float64Array(size);
  for (const { nodes, x } of parts) nodes.forEach((node, k) => (whole[node] += x[k]));
  return whole;
}

test('a solve over three ranks equals the serial one', async () => {
  const problem = { points: [6, 10], neumann: true };
  using A = toCsr(gridMatrix(problem));
  const ranks = await onRanks(3, JOBS, 'krylov', { problem, owners: partition(A.pattern, 3) });
  for (const [name, solve] of Object.entries({ cg, minres, gmres, bicgstab })) {
    const x = new Float64Array(A.rows);
    const serial = solve(A, randomVector(A.rows), x, { nullSpace: [new Float64Array(A.rows).fill(1)] });
    const [{ report }, ...others] = ranks.map((rank) => rank[name]);
    for (const other of others) expect(other.report).toEqual(report);
    expect(report.converged).toBe(true);
    expect(maxDifference(report.history.slice(0, 10), serial.history.slice(0, 10))).toBeLessThan(1e-12);
    const parts = ranks.map((rank) => ({ nodes: rank.nodes, x: rank[name].x }));
    expect(maxDifference(joined(A.rows, parts), x)).toBeLessThan(1e-7);
  }
});

test.each([2, 5, 7])(
  'on %i ranks, with any owners, the tree solve is exact, and ghost rows are complete',
  async (size) => {
    const problem = { points: [7, 5, 3] };
    const whole = gridMatrix(problem);
    using A = toCsr(whole);
    const scattered = fc.array(fc.nat(size - 1), { minLength: A.rows, maxLength: A.rows });
    const inputs = [partition(A.pattern, size), ...fc.sample(scattered, 6)].map((owners) => ({ problem, owners }));
    const ranks = await onRanks(size, JOBS, 'exact', inputs);
    inputs.forEach((_, k) => {
      const parts = ranks.map((results) => results[k]);
      expect(relativeResidual(whole, randomVector(A.rows), joined(A.rows, parts))).toBeLessThan(1e-13);
      const entries = parts.flatMap((part) => part.entries);
      expect(entries.map(([, , value]) => value)).toEqual(entries.map(([i, j]) => A.values[A.pattern.position(i, j)]));
    });
  },
);

test('plain data arrives whole, and a failure on some ranks reaches all', async () => {
  const ranks = await onRanks(5, JOBS, 'collectives');
  for (const { heard } of ranks) expect(heard).toEqual({ word: 'größe', numbers: Float64Array.of(NaN, -0, 1e-310) });
  expect(ranks.map(({ gathered }) => gathered.flatMap((list) => [...list]).join(''))).toEqual([
    '1223334444',
    '',
    '',
    '',
    '',
  ]);
  expect(ranks.map(({ name, message }) => `${name}: ${message}`)).toEqual([
    'RemoteError: Rank 1 failed.',
    'RangeError: Rank 1 failed.',
    'RemoteError: Rank 1 failed.',
    'RangeError: Rank 3 failed.',
    'RemoteError: Rank 1 failed.',
  ]);
});

test('a partition balances the weights of its vertices', () => {
  using A = toCsr(gridMatrix({ points: [40, 10] }));
  const weights = Int32Array.from({ length: A.rows }, (_, v) => 1 + Math.floor((v % 40) / 4));
  const sums = [0, 0, 0];
  partition(A.pattern, 3, { weights }).forEach((part, v) => (sums[part] += weights[v]));
  expect(Math.max(...sums)).toBeLessThanOrEqual((1.03 * (sums[0] + sums[1] + sums[2])) / 3);
  expect(() => partition(A.pattern, 3, { weights: weights.with(0, 0) })).toThrow(/weight of 1 or more/);
});

test('a halo that does not fit is refused', () => {
  const neighbor = { rank: 0, sends: Int32Array.of(2), receives: Int32Array.of(1) };
  expect(() => new Halo(2, [neighbor])).toThrow(/Node 2 cannot be shared/);
  expect(() => new Halo(3, [neighbor]).update(new Float64Array(4))).toThrow(/4 entries does not fit 3 nodes/);
  using A = fromTriplets(3, 3, []);
  expect(() => distributed(A, new Halo(2))).toThrow(/does not fit 2 by 2 nodes/);
});
