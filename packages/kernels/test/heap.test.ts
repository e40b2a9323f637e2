import { Arena, HeapLimitError, heapUsage } from '@oseen/kernels';
import { isOnHeap } from '@oseen/kernels/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('live arrays never overlap, whatever the order of freeing, and all space comes back', () => {
  const actions = fc.array(fc.record({ length: fc.nat(5000), free: fc.option(fc.nat()) }), { maxLength: 60 });
  fc.assert(
    fc.property(actions, (steps) => {
      const before = heapUsage().used;
      const live = [];
      steps.forEach(({ length, free }, mark) => {
        const arena = new Arena();
        const array = arena.f64(length);
        expect(array.every((value) => value === 0)).toBe(true);
        live.push({ arena, mark, array: array.fill(mark) });
        if (free !== null && free % 2) live.splice(free % live.length, 1)[0].arena[Symbol.dispose]();
      });
      for (const { arena, mark, array } of live) {
        expect(array.every((value) => value === mark)).toBe(true);
        arena[Symbol.dispose]();
      }
      expect(heapUsage().used).toBe(before);
    }),
  );
});

test('arrays survive the growth of the heap', () => {
  using arena = new Arena();
  const early = arena.copy(Int32Array.of(1, 2, 3));
  arena.uninitialized(2 ** 24);
  expect([...early]).toEqual([1, 2, 3]);
  expect(isOnHeap(early)).toBe(true);
  expect(isOnHeap(early.slice())).toBe(false);
});

test('a request past 4 GiB is refused', () => {
  using arena = new Arena();
  expect(() => arena.f64(2 ** 29)).toThrow(HeapLimitError);
});

test('a moved arena frees nothing, and its heir frees all', () => {
  const before = heapUsage().used;
  const arena = new Arena();
  arena.f64(64);
  const heir = arena.move();
  arena[Symbol.dispose]();
  expect(heapUsage().used).toBe(before + 512);
  heir[Symbol.dispose]();
  expect(heapUsage().used).toBe(before);
});
