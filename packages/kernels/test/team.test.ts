import { Arena, threadCount, useThreads } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';
import { randomVector } from '@oseen/tools/testing';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';

test('the team is as large as the largest lease', () => {
  const [two, three] = [useThreads(2), useThreads(3)];
  expect(threadCount()).toBe(3);
  three[Symbol.dispose]();
  expect(threadCount()).toBe(2);
  two[Symbol.dispose]();
  expect(threadCount()).toBe(1);
  expect(() => useThreads(0)).toThrow(/from 1 to/);
});

test('every task of every job runs exactly once, while the heap grows', async () => {
  using arena = new Arena();
  arena.own(useThreads(3));
  await setTimeout(200);
  const x = arena.copy(randomVector(20_001).map((value) => Math.round(100 * value)));
  for (let round = 0; round < 4; round++) {
    arena.uninitialized(2 ** (20 + round));
    const y = arena.f64(x.length);
    for (let job = 0; job < 500; job++) loops.axpby(1 + (job % 9), x.length, 1, x, 1, y);
    expect(y.every((value, i) => value === 500 * x[i])).toBe(true);
  }
});

test('a trap in any thread is an error, and the team goes on', () => {
  using arena = new Arena();
  arena.own(useThreads(2));
  const [x, y] = [arena.f64(4).fill(2), arena.f64(4)];
  const outside = arena.i32(4).fill(2 ** 28 + 2 ** 27);
  expect(() => loops.gather(4, 4, 1, outside, x, y)).toThrow(/gather trapped/);
  loops.axpby(4, 4, 3, x, 0, y);
  expect([...y]).toEqual([6, 6, 6, 6]);
});
