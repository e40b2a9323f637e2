import * as dataflow from '@oseen/dataflow';
import { mass, term } from '@oseen/fem';
import { heapUsage, threadCount } from '@oseen/kernels';
import { lu } from '@oseen/linalg';
import { setTimeout } from 'node:timers/promises';
import { firstValueFrom, lastValueFrom, take, toArray } from 'rxjs';
import { afterEach, expect, test } from 'vitest';
import { channel, runDifference, stepsOf } from './cases.js';

const { simulate, withValue } = dataflow;
const endless = withValue(channel, 'time.end', 1e4);

afterEach(() => expect([heapUsage().used, threadCount()]).toEqual([0, 1]));

test('nothing runs before a subscription, and unsubscribing frees the heap and the threads', async () => {
  const simulation = simulate(endless, { threads: 3 });
  await setTimeout(30);
  expect(heapUsage().used).toBe(0);
  const during = [];
  const subscription = simulation.steps$.subscribe(() => during.push(threadCount()));
  await firstValueFrom(simulation.steps$);
  expect(heapUsage().used).toBeGreaterThan(0);
  subscription.unsubscribe();
  expect([heapUsage().used, threadCount()]).toEqual([0, 1]);
  await setTimeout(30);
  expect(during).toEqual([3]);
});

test('a paused run takes single steps, and resumes', async () => {
  const simulation = simulate(channel, { threads: 1 });
  simulation.pause();
  const seen = [];
  const done = simulation.steps$.forEach(({ index }) => seen.push(index));
  await firstValueFrom(simulation.stages$);
  await setTimeout(30);
  expect(seen).toEqual([]);
  simulation.step();
  simulation.step();
  await lastValueFrom(simulation.steps$.pipe(take(2)));
  await setTimeout(50);
  expect(seen).toEqual([1, 2]);
  simulation.resume();
  await done;
  expect(seen).toEqual([1, 2, 3, 4, 5, 6]);
});

test('a slow consumer slows the run, and leaving the loop ends it', async () => {
  const simulation = simulate(endless, { threads: 1 });
  let computed = 0;
  const counter = simulation.steps$.subscribe(() => computed++);
  for await (const { index } of simulation) {
    await setTimeout(20);
    expect(computed).toBe(index);
    if (index === 4) {
      counter.unsubscribe();
      break;
    }
  }
});

test('two simulations share a process', async () => {
  const other = withValue(withValue(channel, 'fluid.viscosity', 1), 'mesh.refine', 1);
  const together = await Promise.all([stepsOf(channel), stepsOf(other, { threads: 2 })]);
  expect(runDifference(together[0], await stepsOf(channel))).toBeLessThan(1e-9);
  expect(runDifference(together[1], await stepsOf(other))).toBeLessThan(1e-9);
});

test("a user's term, observer, preconditioner and stage join the graph", async () => {
  const area = dataflow.stage('vertices', ({ use }) => use(dataflow.meshStage).points.length / 2);
  const extensions = [
    dataflow.addTerms('drag', ({ u, v }) => [term('drag', mass(u, v).times(1e5))]),
    dataflow.addObserver('clock', () => ({ levels }) => ({ quantities: { twice: 2 * levels[0].time } })),
    dataflow.usePreconditioner(({ matrix }) => ({ name: 'mine', build: () => lu(matrix) })),
  ];
  const simulation = simulate(withValue(channel, 'discretization.stabilization', 'none'), {
    threads: 1,
    extensions,
    stages: [area],
  });
  const streams = [simulation.steps$, simulation.stages$, simulation.valuesOf(area), simulation.quantity('twice')];
  const [steps, stages, areas, twice] = await Promise.all(
    streams.map((stream) => lastValueFrom(stream.pipe(toArray()))),
  );
  const { quantities } = steps.at(-1);
  // Darcy's law, but for the entrance and the coarse wall layers.
  const darcy = 1e5 * 3 * quantities['flow:xmax'];
  expect(Math.abs(quantities['pressure:xmin'] / darcy - 1)).toBeLessThan(0.25);
  expect(
    stages.filter(({ stage }) => stage === 'preconditioner').every(({ reason }) => reason.startsWith('mine')),
  ).toBe(true);
  expect([areas, twice.at(-1)]).toEqual([[35], 0.6]);
});

test('a solve that fails on a poor preconditioner is retried on a sturdier kind', async () => {
  const useless = ({ matrix: { rows } }) => ({
    name: 'useless',
    build: () => ({ rows, columns: rows, apply: (_, y) => y.fill(0), refresh() {}, [Symbol.dispose]() {} }),
  });
  const steps = await stepsOf(channel, { extensions: [dataflow.usePreconditioner(useless)] });
  expect(runDifference(steps, await stepsOf(channel))).toBeLessThan(1e-8);
});

test('a checkpoint gives the rest of the run, and is refused if damaged or from another mesh', async () => {
  const adaptive = withValue(withValue(channel, 'time.adaptive', { tolerance: 1e-3 }), 'time.end', 0.8);
  const whole = await stepsOf(adaptive);
  const bytes = dataflow.writeCheckpoint(whole[5]);
  const resume = dataflow.readCheckpoint(bytes, 'a.bin');
  expect(runDifference(await stepsOf(adaptive, { resume }), whole.slice(6))).toBeLessThan(1e-7);
  await expect(stepsOf(withValue(adaptive, 'mesh.box.size', [3.1, 1]), { resume })).rejects.toThrow(
    /a\.bin: .* another mesh/,
  );
  for (let at = 0; at < bytes.length; at += at < 24 ? 1 : 997) {
    expect(() => dataflow.readCheckpoint(bytes.with(at, bytes[at] ^ 4), 'a.bin')).toThrow(/a\.bin: the checkpoint/);
    expect(() => dataflow.readCheckpoint(bytes.subarray(0, at), 'a.bin')).toThrow(/damaged/);
  }
});
