import { simulate } from '@oseen/dataflow';
import { firstValueFrom } from 'rxjs';
import { boxMesh } from '@oseen/geometry';
import { writeGmsh } from '@oseen/io';
import { heapUsage } from '@oseen/kernels';
import { vvhSolver } from '@oseen/models';
import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'yaml';
import { repositoryPath, scratchFolder } from '../testing/index.js';
import { measureRun, THREADS, type Benchmark } from './figures.js';
import { runPeer } from './peer.js';

const CAVITY = [repositoryPath('apps/cli/examples/cavity.yaml')];

/** Le Quéré, Computers & Fluids 20 (1991) 29-41. */
const NUSSELT = 8.8252;

interface PeerResult {
  readonly nusselt: number;
  readonly solveSeconds: number;
}

export const cavity: Benchmark = async function* () {
  using folder = scratchFolder();
  const mesh = folder.path('cavity.msh');
  writeFileSync(mesh, writeGmsh(boxMesh(parse(readFileSync(CAVITY[0], 'utf8')).mesh.box)));
  const ours = await measureRun(CAVITY);
  const error = (nusselt: number): number => Math.abs(nusselt / NUSSELT - 1);
  yield { label: 'square cavity at Ra 1e6: seconds, from start to end', value: ours.wallSeconds, atMost: 10 };
  yield { label: 'seconds in the solve', value: ours.secondsPerStep };
  yield { label: 'error in the Nusselt number', value: error(ours.rows[0]['nusselt:xmin']), atMost: 1e-3 };

  // The first run compiles the peer's forms, which it then keeps.
  await runPeer('fenicsx_cavity.py', [mesh], THREADS);
  const started = performance.now();
  const peer = await runPeer<PeerResult>('fenicsx_cavity.py', [mesh], THREADS);
  const wallSeconds = (performance.now() - started) / 1000;
  yield { label: 'FEniCSx, error in the Nusselt number', value: error(peer.nusselt) };
  yield { label: 'times faster than FEniCSx, from start to end', value: wallSeconds / ours.wallSeconds, atLeast: 2 };
  yield {
    label: 'times faster than FEniCSx, in the solve',
    value: peer.solveSeconds / ours.secondsPerStep,
    atLeast: 2,
  };
};

export const vvh: Benchmark = async function* () {
  const { wallSeconds } = await measureRun(CAVITY, {
    'mesh.box': { size: [1, 1, 1], cells: [64, 64, 64] },
    heat: { rayleigh: 1e5, prandtl: 0.71, gravity: [0, 0, -1] },
    'boundaries.z*': { type: 'wall' },
    'discretization.method': 'vvh',
  });
  yield { label: 'cube at h = 1/64 and Ra 1e5: seconds, from start to end', value: wallSeconds, atMost: 180 };

  const before = heapUsage();
  using solver = vvhSolver({ size: [1, 1, 1], cells: [128, 128, 128] });
  solver.step(solver.initialState({ rayleigh: 1e5 }), { rayleigh: 1e5 });
  yield {
    label: 'a step at h = 1/128: peak heap MiB',
    value: heapUsage().peak / 2 ** 20,
    atMost: Math.floor(before.capacity / 2 ** 20),
  };
};

/** All iterations of steady Stokes flow in a cube whose lid moves. */
async function multigridIterations(cells: number, refine: number): Promise<number> {
  const { steps$ } = simulate(
    {
      mesh: { box: { size: [1, 1, 1], cells: [cells, cells, cells] }, refine },
      equations: 'stokes',
      fluid: { density: 1, viscosity: 1 },
      boundaries: {
        zmax: { type: 'velocity', value: ['16*x*(1 - x)*y*(1 - y)', 0, 0] },
        '{x,y}{min,max}': { type: 'wall' },
        zmin: { type: 'wall' },
      },
      solver: { preconditioner: 'multigrid' },
    },
    { threads: THREADS },
  );
  return (await firstValueFrom(steps$)).iterations;
}

export const multigrid: Benchmark = async function* () {
  const few = await multigridIterations(11, 0);
  yield { label: 'Stokes flow in a cube of 8k cells: iterations', value: few };
  yield { label: 'growth to 83k cells, by aggregation', value: (await multigridIterations(24, 0)) / few, atMost: 1.3 };
  yield { label: 'growth to 83k cells, on nested meshes', value: (await multigridIterations(6, 2)) / few, atMost: 1.3 };
};
