import {
  ACCURACY,
  errorsOf,
  PATIENTS,
  scratchFolder,
  TREE_63K,
  type Recorded,
  type Yardstick,
} from '../testing/index.js';
import { mean, measureRun, THREADS, type Benchmark, type Figure } from './figures.js';
import { RCR } from './outlets.js';
import { runPeer, runScript } from './peer.js';

interface PeerResult {
  readonly secondsPerStep: number;
  readonly peakMiB: number;
  readonly steps: Recorded[];
}

/** FEniCSx's two schemes, with their fastest settings, and how much faster we should be. */
const PEERS = [
  { name: 'coupled FEniCSx', settings: '--solver schur --rtol 1e-6 --reuse 10', lead: 15, memory: 1 / 3 },
  { name: 'pressure correction', settings: '--solver splitting --rtol 1e-6', lead: 3, memory: undefined },
];

async function* compare(yardstick: Yardstick, setupSeconds?: number): AsyncIterable<Figure> {
  const ours = await measureRun(yardstick.args);
  const errors = errorsOf(yardstick, ours.steps);
  const figure = (label: string, value: number, target = {}): Figure => ({
    label: `${yardstick.name}: ${label}`,
    value,
    ...target,
  });
  yield figure('seconds per step', ours.secondsPerStep);
  yield figure('iterations per step', mean(ours.rows.map((row) => row.iterations)));
  yield figure('set-up seconds', ours.setupSeconds, { atMost: setupSeconds });
  yield figure('peak MiB', ours.peakMiB);
  yield figure('error in pressure', errors.pressure, { atMost: ACCURACY });
  yield figure('error in flow', errors.flow, { atMost: ACCURACY });
  for (const { name, settings, lead, memory } of PEERS) {
    const args = [yardstick.mesh, ...settings.split(' '), '--scale', yardstick.scale];
    const peer = await runPeer<PeerResult>('fenicsx_vessel.py', args, THREADS);
    const peerErrors = errorsOf(yardstick, peer.steps);
    yield figure(`${name}, seconds per step`, peer.secondsPerStep);
    yield figure(`${name}, peak MiB`, peer.peakMiB);
    yield figure(`${name}, error in pressure`, peerErrors.pressure);
    yield figure(`${name}, error in flow`, peerErrors.flow);
    yield figure(`times faster than ${name}`, peer.secondsPerStep / ours.secondsPerStep, { atLeast: lead });
    if (memory) yield figure(`memory over that of ${name}`, ours.peakMiB / peer.peakMiB, { atMost: memory });
  }
}

export const yardstick: Benchmark = () => compare(TREE_63K, 3);

export const patient: Benchmark = async function* () {
  if (PATIENTS.length === 0) console.log("  Skipped: the patient's mesh is not at hand.");
  for (const vessel of PATIENTS) yield* compare(vessel);
};

/** Blood, after Cho and Kensey, Biorheology 28 (1991) 241-262, in cgs. */
const CARREAU_YASUDA = { model: 'carreau-yasuda', zeroShearViscosity: 0.56, relaxationTime: 3.313, index: 0.3568 };
const CLINICAL = {
  'discretization.stabilization': 'supg',
  'boundaries.outlet*': { ...RCR, backflow: 0.5 },
  'time.period': 0.735,
};

/** The yardstick on other numbers of threads, and with more of the model. */
export const variations: Benchmark = async function* () {
  const perStep = async (keys = {}, threads = THREADS): Promise<number> =>
    (await measureRun(TREE_63K.args, keys, threads)).secondsPerStep;
  const [plain, serial] = [await perStep(), await perStep({}, 1)];
  yield { label: 'two threads, times faster than one', value: serial / plain, atLeast: 1.6 };
  yield { label: 'a step on eight threads over one on one', value: (await perStep({}, 8)) / serial, atMost: 1 };
  yield { label: 'cost with SUPG, backflow and RCR outlets', value: (await perStep(CLINICAL)) / plain, atMost: 1.6 };
  yield {
    label: 'cost with Carreau-Yasuda too',
    value: (await perStep({ ...CLINICAL, 'fluid.rheology': CARREAU_YASUDA })) / plain,
    atMost: 2.5,
  };
};

/** The cell size that gives the tree 600,000 tetrahedra. */
const TENFOLD_SIZE = 0.017;

export const tenfold: Benchmark = async function* () {
  using folder = scratchFolder();
  await runScript('make_tree.py', [TENFOLD_SIZE, folder.path('tree.msh')]);
  const small = await measureRun(TREE_63K.args);
  const large = await measureRun(TREE_63K.args, { 'mesh.file': folder.path('tree.msh') });
  yield { label: 'cells', value: large.cells, atLeast: 600_000 };
  yield { label: 'seconds per step', value: large.secondsPerStep };
  yield { label: 'iterations per step', value: mean(large.rows.map((row) => row.iterations)) };
  yield {
    label: 'time per step over that of tree-63k',
    value: large.secondsPerStep / small.secondsPerStep,
    atMost: 20,
  };
  yield { label: 'peak memory over that of tree-63k', value: large.peakMiB / small.peakMiB, atMost: 11 };
};
