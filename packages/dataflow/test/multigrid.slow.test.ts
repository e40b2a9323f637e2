import type { CaseInput } from '@oseen/dataflow';
import { expect, test } from 'vitest';
import { through } from './through.js';

const lid = { type: 'velocity' as const, value: ['16*x*(1 - x)*y*(1 - y)', 0, 0], temperature: 1 };

const cube = (cells: number, refine: number, more: Partial<CaseInput>): CaseInput => ({
  mesh: { box: { size: [1, 1, 1], cells: [cells, cells, cells] }, refine },
  fluid: { density: 1, viscosity: 1 },
  heat: { diffusivity: 1 },
  boundaries: { zmax: lid, zmin: { type: 'wall', temperature: 0 }, '{x,y}{min,max}': { type: 'wall' } },
  ...more,
});

async function run(input: CaseInput): Promise<{ iterations: number; preconditioners: string[] }> {
  const { steps, stages } = await through([input]);
  const reasons = stages[0].filter(({ stage }) => stage === 'preconditioner').map(({ reason }) => reason);
  return {
    iterations: steps[0].iterations,
    preconditioners: [...new Set(reasons.map((reason) => reason.split(':')[0]))].sort(),
  };
}

const BOTH = ['multigrid', 'multigrid of the temperature'];

test.each([
  ['P2-P1', 6, 13, 0],
  ['P2-P1', 6, 3, 2],
  ['P1-P1', 10, 22, 0],
  ['P1-P1', 10, 5, 2],
] as const)(
  'with %s, iterations grow by under 30 percent from %i cells a side to %i refined %i times',
  async (elements, few, many, refine) => {
    const settings = {
      equations: 'stokes',
      discretization: { elements },
      solver: { preconditioner: 'multigrid' },
    } as const;
    const [small, large] = [await run(cube(few, 0, settings)), await run(cube(many, refine, settings))];
    expect(large.preconditioners).toEqual(BOTH);
    expect(large.iterations).toBeLessThan(1.3 * small.iterations);
  },
);

test('auto takes multigrid for a step only if diffusion reaches far in it', async () => {
  const stepOf = (step: number) =>
    run(cube(26, 0, { discretization: { elements: 'P1-P1' }, time: { step, end: step } }));
  expect((await stepOf(1)).preconditioners).toEqual(BOTH);
  expect((await stepOf(0.001)).preconditioners).toEqual(['block', 'ilu0 of the temperature']);
});
