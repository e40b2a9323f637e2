import { derive, replace, stage } from '@oseen/dataflow';
import { lastValueFrom, of, Subject, toArray } from 'rxjs';
import { expect, test } from 'vitest';

function diamond() {
  const log = [];
  const logged = (name, compute) =>
    stage(name, (context) => {
      const value = compute(context);
      log.push(`+${name}`);
      context.own({ [Symbol.dispose]: () => log.push(`-${name}`) });
      return value;
    });
  const base = logged('base', ({ read }) => read(({ a }) => a));
  const left = logged('left', ({ use }) => 10 * use(base));
  const right = logged('right', ({ use, read }) => use(base) + read(({ b }) => b));
  return { log, base, top: logged('top', ({ use }) => [use(left), use(right)]) };
}

test('a change computes each stage that it reaches once, never mixes old and new, and frees what it replaces', () => {
  const { log, top } = diamond();
  const [inputs, seen] = [new Subject(), []];
  const subscription = inputs.pipe(derive(top)).subscribe((value) => seen.push(value));
  const after = (input) => (inputs.next(input), log.splice(0).join(' '));
  expect(after({ a: 1, b: 1 })).toBe('+base +left +right +top');
  expect(after({ a: 1, b: 1, other: 5 })).toBe('');
  expect(after({ a: 1, b: 2 })).toBe('+right +top -top -right');
  expect(after({ a: 2, b: 3 })).toBe('+base +left +right +top -top -right -left -base');
  subscription.unsubscribe();
  expect(log.join(' ')).toBe('-top -right -left -base');
  expect(seen).toEqual([
    [10, 2],
    [10, 3],
    [20, 5],
  ]);
});

test('replacements of one stage wrap each other in order', async () => {
  const { base, top } = diamond();
  const extensions = [replace(base, ({ use }) => use(base) + 1), replace(base, ({ use }) => 3 * use(base))];
  expect(await lastValueFrom(of({ a: 1, b: 0 }).pipe(derive(top, { extensions }), toArray()))).toEqual([[60, 6]]);
});

test('a followed value refreshes its stage, and the event says why', async () => {
  const box = stage('box', ({ follow }) => {
    const value = {};
    follow(
      ({ a }) => a,
      (a) => (value.a = a),
    );
    return value;
  });
  const events = [];
  const values = of({ a: 1 }, { a: 2 }, { a: 2 }).pipe(
    derive(box, { onStage: (event) => events.push(event) }),
    toArray(),
  );
  expect(await lastValueFrom(values)).toEqual([{ a: 2 }]);
  expect(events).toMatchObject([
    { action: 'computed' },
    { action: 'refreshed', reason: 'a changed' },
    { action: 'reused' },
  ]);
});

test('a stage that needs itself is named', async () => {
  const loop = stage('loop', ({ use }) => use(loop));
  await expect(lastValueFrom(of({}).pipe(derive(loop)))).rejects.toThrow(/"loop" depends on itself/);
});
