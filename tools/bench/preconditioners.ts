import { simulate, type CaseInput } from '@oseen/dataflow';
import type { Choice } from '@oseen/models';
import { readFileSync } from 'node:fs';
import { repositoryPath } from '../testing/index.js';
import type { Benchmark, Figure } from './figures.js';

const wall = { type: 'wall' } as const;

/** Each problem with its choices, under the names that docs/solvers.md gives them. */
const PROBLEMS: Record<string, [CaseInput, Record<string, Choice>]> = {
  vessel: [
    {
      mesh: { file: 'apps/cli/examples/tree-10k.msh' },
      fluid: { density: 1, viscosity: 0.04 },
      time: { step: 0.005, end: 0.05 },
      boundaries: {
        wall,
        inlet: { type: 'inflow', meanVelocity: '30*sin(10*pi*t)^2' },
        'outlet*': { type: 'outflow' },
      },
    },
    {
      block: 'block',
      multigrid: 'multigrid',
      'block, Uzawa': { method: 'block', iteration: 'uzawa' },
      ilu2: 'ilu2',
      direct: 'direct',
    },
  ],
  cavity: [
    {
      mesh: { box: { size: [1, 1], cells: [12, 12] }, refine: 2 },
      fluid: { density: 1, viscosity: 0.01 },
      boundaries: { ymax: { type: 'velocity', value: ['16*x^2*(1-x)^2', 0] }, 'x*': wall, ymin: wall },
    },
    {
      block: 'block',
      multigrid: 'multigrid',
      'multigrid, Uzawa': { method: 'multigrid', iteration: 'uzawa' },
      ilu2: 'ilu2',
      direct: 'direct',
    },
  ],
  jump: [
    {
      mesh: { box: { size: [1, 1, 1], cells: [4, 4, 4] }, refine: 1 },
      equations: 'stokes',
      fluid: {
        density: 1,
        viscosity: 1,
        regions: { corner: { viscosity: 1e-4, where: 'x < 0.5 && y < 0.5 && z < 0.5' } },
      },
      bodyForce: ['y', 0, 0],
      boundaries: { '*': wall },
    },
    {
      block: 'block',
      multigrid: 'multigrid',
      'multigrid, Uzawa': { method: 'multigrid', iteration: 'uzawa' },
      'multigrid, MINRES': { method: 'multigrid', iteration: 'minres' },
      'multigrid, interface': { method: 'multigrid', schur: 'interface' },
      'multigrid, lumped mass': { method: 'multigrid', schur: 'lumped-mass' },
      'multigrid, plain mass': { method: 'multigrid', schur: 'mass' },
      ilu2: 'ilu2',
      direct: 'direct',
    },
  ],
};

async function* measure(label: string, input: CaseInput): AsyncIterable<Figure> {
  const host = { read: (path: string): Uint8Array => readFileSync(repositoryPath(path)) };
  const used = new Set<string>();
  let iterations = 0;
  const started = process.cpuUsage();
  await simulate(input, { host, threads: 1 }).events$.forEach((event) => {
    if (event.type === 'step') iterations += event.step.iterations;
    if (event.type === 'stage' && event.stage === 'preconditioner') used.add(event.reason.split(':')[0]);
  });
  const { user, system } = process.cpuUsage(started);
  const fallback = used.size > 1 ? ` (fell back on ${[...used].at(-1)})` : '';
  yield { label: `${label}${fallback}: iterations`, value: iterations };
  yield { label: `${label}: seconds`, value: (user + system) / 1e6 };
}

/** Whole runs on one thread, set-up included. */
export const preconditioners: Benchmark = async function* () {
  for (const [problem, [input, choices]] of Object.entries(PROBLEMS)) {
    for (const [name, preconditioner] of Object.entries(choices)) {
      yield* measure(`${problem}, ${name}`, { ...input, solver: { preconditioner } });
    }
  }
};
