import { execFileSync, spawnSync } from 'node:child_process';
import {
  ACCURACY,
  errorsOf,
  PATIENTS,
  repositoryPath,
  start,
  TREE_63K,
  type Recorded,
  type Yardstick,
} from '../testing/index.js';
import { mean, measureRun, THREADS, type Benchmark, type Figure } from './figures.js';

const PYTHON = '/usr/bin/python3';

interface PeerResult {
  readonly secondsPerStep: number;
  readonly peakMiB: number;
  readonly steps: Recorded[];
}

/** The coupled FEniCSx solver, with its fastest settings that come near the accuracy. */
async function runPeer({ mesh, scale }: Yardstick): Promise<PeerResult> {
  if (spawnSync(PYTHON, ['-c', 'import dolfinx, gmsh']).status !== 0)
    execFileSync(repositoryPath('tools/peer/install'), { stdio: 'inherit' });
  const script = [PYTHON, repositoryPath('tools/peer/fenicsx_vessel.py'), mesh];
  const settings = `--solver schur --rtol 1e-6 --reuse 10 --scale ${scale}`.split(' ');
  const env = { OMPI_ALLOW_RUN_AS_ROOT: '1', OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1', OMP_NUM_THREADS: '1' };
  const mpi = ['--mca', 'btl', 'self,vader', '-n', String(THREADS)];
  const { status, stdout, stderr } = await start('mpirun', [...mpi, ...script, ...settings], env).ended;
  if (status !== 0) throw new Error(`The peer failed:\n${stderr}`);
  return JSON.parse(stdout.slice(stdout.indexOf('{'))) as PeerResult;
}

async function* compare(yardstick: Yardstick): AsyncIterable<Figure> {
  const ours = await measureRun(yardstick.args);
  const errors = errorsOf(yardstick, ours.steps);
  const figure = (label: string, value: number, target = {}): Figure => ({
    label: `${yardstick.name}: ${label}`,
    value,
    ...target,
  });
  yield figure('seconds per step', ours.secondsPerStep);
  yield figure('iterations per step', mean(ours.rows.map((row) => row.iterations)));
  yield figure('set-up seconds', ours.setupSeconds, { atMost: 10 });
  yield figure('peak MiB', ours.peakMiB, { atMost: 1024 });
  yield figure('error in pressure', errors.pressure, { atMost: ACCURACY });
  yield figure('error in flow', errors.flow, { atMost: ACCURACY });
  const peer = await runPeer(yardstick);
  const peerErrors = errorsOf(yardstick, peer.steps);
  yield figure('FEniCSx, seconds per step', peer.secondsPerStep);
  yield figure('FEniCSx, peak MiB', peer.peakMiB);
  yield figure('FEniCSx, error in pressure', peerErrors.pressure);
  yield figure('FEniCSx, error in flow', peerErrors.flow);
  yield figure('times faster than FEniCSx', peer.secondsPerStep / ours.secondsPerStep, { atLeast: 5 });
}

export const yardstick: Benchmark = () => compare(TREE_63K);

export const patient: Benchmark = async function* () {
  if (PATIENTS.length === 0) console.log("  Skipped: the patient's mesh is not at hand.");
  for (const vessel of PATIENTS) yield* compare(vessel);
};
