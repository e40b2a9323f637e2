import { adapt } from '@oseen/dataflow';
import { estimateFrom, maximumMarking } from '@oseen/estimators';
import { delay, lastValueFrom, of, take, toArray } from 'rxjs';
import { expect, test } from 'vitest';

/** A grid is a list of lengths, each of which is its own error. */
const intervals = {
  solve: (grid: number[], coarser = 0) => coarser + 1,
  estimate: (_, grid) => estimateFrom({ length: Float64Array.from(grid, (h: number) => h * h) }),
  mark: maximumMarking(1),
  refine: (grid, marked) => grid.flatMap((h, k) => (marked.includes(k) ? [h / 2, h / 2] : [h])),
  unknowns: (grid) => grid.length,
  maxUnknowns: 100,
};
const levelsOf = async (changes) =>
  (await lastValueFrom(of([2, 1]).pipe(adapt({ ...intervals, ...changes }), toArray()))).map(
    ({ solution, unknowns, outcome }) => `${solution} ${unknowns} ${outcome}`,
  );

test('levels end at the tolerance, before the limit, or when nothing is refined', async () => {
  expect(await levelsOf({ tolerance: 1.3 })).toEqual(['1 2 refining', '2 3 refining', '3 6 met']);
  expect(await levelsOf({ maxUnknowns: 5 })).toEqual(['1 2 refining', '2 3 limit']);
  expect(await levelsOf({ refine: (grid) => grid })).toEqual(['1 2 stalled']);
  expect(await levelsOf({ maxUnknowns: 3, solve: () => of(7).pipe(delay(1)) })).toEqual(['7 2 refining', '7 3 limit']);
  await expect(levelsOf({ estimate: () => estimateFrom({ a: Float64Array.of(NaN) }) })).rejects.toThrow(/not finite/);
});

test('unsubscribing stops the solves', () => {
  let solves = 0;
  of([1])
    .pipe(adapt({ ...intervals, solve: () => ++solves }), take(2))
    .subscribe();
  expect(solves).toBe(2);
});
