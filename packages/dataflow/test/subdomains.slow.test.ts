import { simulate } from '@oseen/dataflow';
import { heapUsage } from '@oseen/kernels';
import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { runDifference } from './cases.js';

const wall = { type: 'wall' };
const channel = {
  mesh: { box: { size: [3, 1], cells: [12, 5] } },
  fluid: { density: 1, viscosity: 0.02 },
  time: { step: 0.05, end: 0.15 },
  boundaries: {
    xmin: { type: 'inflow', meanVelocity: '1 + t' },
    xmax: { type: 'resistance', resistance: 5 },
    ymin: wall,
    ymax: { type: 'slip' },
  },
};
const cavity = {
  mesh: { box: { size: [1, 1], cells: [9, 9] } },
  fluid: { density: 1, viscosity: 0.02 },
  boundaries: { ymax: { type: 'velocity', value: [1, 0] }, '{xmin,xmax,ymin}': wall },
  output: { probes: { a: [0.31, 0.62] } },
};
const heated = {
  ...cavity,
  heat: { diffusivity: 0.02, expansion: 1, gravity: [0, -1], reference: 0 },
  boundaries: { xmin: { ...wall, temperature: 1 }, xmax: { ...wall, temperature: 0 }, 'y*': wall },
};
const duct = {
  units: 'si',
  mesh: { box: { size: [0.008, 0.004, 0.004], cells: [4, 2, 2] } },
  fluid: { density: 1060, viscosity: 0.0035 },
  time: { step: 0.002, end: 0.004 },
  boundaries: { xmin: { type: 'inflow', meanVelocity: 0.3 }, xmax: { type: 'outflow' }, '{y,z}*': wall },
};
const traced = {
  ...cavity,
  tracer: { diffusivity: 0.01 },
  boundaries: {
    ymax: { ...cavity.boundaries.ymax, concentration: 1 },
    ymin: { ...wall, concentration: 0 },
    'x*': wall,
  },
};

const flow = (preconditioner) => ({ preconditioner });
const block = (parts) => flow({ method: 'block', ...parts });
const scalars = (choice) => ({ preconditioner: 'direct', scalars: choice });
const whole = ['schwarz', 'bdd', 'bddc'].map(flow);
const withPair = (input, elements) => ({ ...input, discretization: { elements } });

async function run(input, solver) {
  const events = await lastValueFrom(
    simulate({ ...input, solver: { tolerance: 1e-9, reuse: 1, ...solver } }, { threads: 1 }).events$.pipe(toArray()),
  );
  return {
    steps: events.flatMap((event) => (event.type === 'step' ? [event.step] : [])),
    failures: events.flatMap((event) => (event.type === 'stage' && /failed/.test(event.reason) ? [event.reason] : [])),
  };
}

describe.each([
  [
    'a channel with slip and a resistance',
    channel,
    [
      ...whole,
      block({ velocity: { method: 'schwarz', local: 'multigrid' }, pressure: { method: 'schwarz', local: 'direct' } }),
      block({ velocity: 'bddc', pressure: { method: 'structuring', variant: 'dd' } }),
    ],
  ],
  ['equal orders', withPair(channel, 'P1-P1'), whole],
  ['a steady cavity', cavity, [flow('bdd'), block({ velocity: 'structuring' })]],
  [
    'a discontinuous pressure',
    withPair(cavity, 'P2-P0'),
    [...whole, flow({ method: 'bdd', partition: 'boxes', subdomains: 9, coarse: 'tent' })],
  ],
  [
    'Stokes flow by MINRES',
    { ...cavity, equations: 'stokes' },
    [
      block({ iteration: 'minres', velocity: { method: 'schwarz', variant: 'symmetric', local: 'direct' } }),
      block({ iteration: 'minres', velocity: 'bdd' }),
    ],
  ],
  ['buoyant flow', heated, [flow('schwarz'), flow('bddc')]],
  ['a duct in metres', duct, [...whole, block({ velocity: 'schwarz' })]],
  [
    'a tracer',
    traced,
    [
      scalars({ method: 'bdd', partition: 'boxes', subdomains: 9, coarse: 'bilinear' }),
      scalars({ method: 'bddc', variant: 'multiplicative', testing: 'adjoint' }),
    ],
  ],
])('%s', (_, input, solvers) => {
  let reference;
  test.each(solvers)('%j gives what LU gives, and never falls back', async (solver) => {
    reference ??= await run(input, flow('direct'));
    const { used } = heapUsage();
    const { steps, failures } = await run(input, solver);
    expect(failures).toEqual([]);
    expect(runDifference(steps, reference.steps)).toBeLessThan(1e-6);
    expect(heapUsage().used).toBe(used);
  });
});

test.each([
  [duct, block({ pressure: 'structuring' }), /pressure.*needs a mesh in 2D.*The choices are ilu0/s],
  [duct, flow({ method: 'bdd', coarse: 'parabola' }), /velocity in 2D, unlike flux/],
  [cavity, block({ pressure: 'bddc' }), /pressure.*assembled cell by cell/s],
  [cavity, flow({ method: 'bddc', subdomains: 500 }), /a cell for each subdomain, and there are 162/],
])('what is not defined is refused: %#', async (input, solver, message) => {
  await expect(run(input, solver)).rejects.toThrow(message);
});
