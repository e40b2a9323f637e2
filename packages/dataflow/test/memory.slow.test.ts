import { simulate, withValue } from '@oseen/dataflow';
import { heapUsage } from '@oseen/kernels';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { BehaviorSubject } from 'rxjs';
import { expect, test } from 'vitest';
import { channel } from './cases.js';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

async function memory() {
  // Finalisers run between collections.
  for (let round = 0; round < 3; round++) await setTimeout(10).then(() => collect());
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return { kernels: heapUsage().used, peak: heapUsage().peak, javascript: heapUsed + arrayBuffers };
}

test('memory is flat over 2,000 steps and 200 changes, of the mesh too', async () => {
  const base = withValue({ ...channel, solver: {} }, 'time', { step: 0.01, end: 1e3 });
  const edits = [
    (k) => withValue(base, 'fluid.viscosity', 0.04 + k * 1e-4),
    (k) => withValue(base, 'mesh.box', { size: [3, 1], cells: [24, 12], grading: [1 + k * 1e-3, 1] }),
    (k) => withValue(base, 'boundaries.xmax.pressure', `${k}*t`),
    () => withValue(base, 'discretization.elements', 'P1-P1'),
    () => base,
  ];
  const cases = new BehaviorSubject(base);
  const samples = [];
  for await (const { index } of simulate(cases, { threads: 2 })) {
    if (index === 505 || index === 2005) samples.push(await memory());
    if (index === 2005) break;
    if (index % 10 === 0) cases.next(edits[(index / 10 - 1) % edits.length](index / 10));
  }
  const [early, late] = samples;
  expect(late.kernels).toBe(early.kernels);
  expect(late.peak).toBeLessThan(1.2 * early.peak);
  expect(late.javascript - early.javascript).toBeLessThan(3e6);
  expect(heapUsage().used).toBe(0);
});
