import { readCaseFile, simulate, withValue, type CaseInput } from '@oseen/dataflow';
import { readFileSync } from 'node:fs';
import { BehaviorSubject } from 'rxjs';
import { TREE_63K } from '../testing/index.js';
import { mean, measureRun, THREADS, type Benchmark } from './figures.js';

const INFLOW = '1.2*(30*sin(pi*t/0.735)^2 + 8*sin(4*pi*t/0.735))';

/** Each is made after its step, and undone 60 steps later, so that it is timed at two phases of the cycle. */
const CHANGES = [
  { after: 15, path: 'fluid.viscosity', value: 0.05 },
  { after: 35, path: 'time.step', value: 0.004 },
  { after: 55, path: 'boundaries.inlet.meanVelocity', value: INFLOW },
];
const LASTS = 60;

/** The time from a change to the next finished step, over the mean step of the unchanged cycle. */
export const changes: Benchmark = async function* () {
  const ordinary = (await measureRun(TREE_63K.args)).secondsPerStep;
  const base = readCaseFile(readFileSync(TREE_63K.args[0]), 'case').content as CaseInput;
  const cases = new BehaviorSubject(base);
  const delays = new Map(CHANGES.map(({ path }) => [path, [] as number[]]));
  let sent: { path: string; at: number } | undefined;
  for await (const { index } of simulate(cases, {
    host: { read: () => readFileSync(TREE_63K.mesh) },
    threads: THREADS,
  })) {
    if (sent) delays.get(sent.path)?.push((performance.now() - sent.at) / 1000);
    if (CHANGES.every(({ after }) => index > after + LASTS)) break;
    const due = CHANGES.find(({ after }) => index === after || index === after + LASTS);
    sent = due && { path: due.path, at: performance.now() };
    const active = CHANGES.filter(({ after }) => index >= after && index < after + LASTS);
    if (due) cases.next(active.reduce((input, { path, value }) => withValue(input, path, value), base));
  }
  for (const [path, seconds] of delays)
    yield { label: `steps' time to take a change of ${path}`, value: mean(seconds) / ordinary, atMost: 3 };
};

export const reuse: Benchmark = async function* () {
  const times = new Map<string | number, number>();
  for (const setting of ['auto', 1, 2, 4, 8, 16, 32]) {
    times.set(setting, (await measureRun(TREE_63K.args, { 'solver.reuse': setting })).secondsPerStep);
    yield { label: `seconds per step with reuse: ${setting}`, value: times.get(setting) ?? NaN };
  }
  const [automatic, ...fixed] = times.values();
  yield { label: 'automatic reuse over the best fixed interval', value: automatic / Math.min(...fixed), atMost: 1.05 };
};
