import { parseCase } from '@oseen/dataflow';
import { heapUsage } from '@oseen/kernels';
import { expect, test } from 'vitest';
import { channel, runDifference, stepsOf } from './cases.js';

const withSolver = (solver) => ({ ...channel, tracer: { diffusivity: 0.1 }, solver: { ...channel.solver, ...solver } });
const exact = stepsOf(withSolver({ preconditioner: 'direct' }));

test.each([
  [{ method: 'ilu2', tau1: 0.01 }, 'amg'],
  [{ method: 'block', velocity: { method: 'amg', sweeps: 2 }, pressure: 'multigrid' }, 'ilu2'],
  [{ method: 'multigrid', velocity: 'direct', schur: 'convection-diffusion' }, 'direct'],
])('%j gives the flow that LU gives', async (preconditioner, scalars) => {
  const [reference, { used }] = [await exact, heapUsage()];
  const input = withSolver({ preconditioner, scalars });
  expect(parseCase(parseCase(input))).toEqual(parseCase(input));
  expect(runDifference(await stepsOf(input), reference)).toBeLessThan(1e-8);
  expect(heapUsage().used).toBe(used);
});

test.each([
  ['blok', /preconditioner.*Did you mean "?block/s],
  [{ method: 'block', velocity: { method: 'amg', sweep: 2 } }, /velocity\.sweep.*sweeps/s],
  [{ method: 'block', velocity: 'block' }, /preconditioner\.velocity.*not a choice/s],
  [{ method: 'block', velocity: { method: 'ilu2', tau2: 0.5 } }, /preconditioner\.velocity.*at most its tau1/s],
])('%j is refused', async (preconditioner, message) => {
  await expect(async () => stepsOf(withSolver({ preconditioner }))).rejects.toThrow(message);
});
