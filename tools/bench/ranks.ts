import { writeFileSync } from 'node:fs';
import {
  ACCURACY,
  errorsOf,
  hasMpi,
  mpirun,
  oseen,
  repositoryPath,
  scratchFolder,
  TREE_63K,
} from '../testing/index.js';
import { modelledSteps, type Link } from './cluster-model.js';
import { mean, measureRun, type Benchmark, type Measured } from './figures.js';

const iterationsOf = ({ rows }: Measured): number => mean(rows.map((row) => row.iterations));

/** Other users of a shared machine slow single runs by a third, so one rank and two take turns, and the best counts. */
const TIMED_TURNS = 3;

/** The yardstick on single-threaded ranks. Past two there are too few cores, so only counts mean something. */
export const ranks: Benchmark = async function* () {
  if (!hasMpi()) return console.log("  Skipped: install Debian's openmpi-bin.");
  const runs = new Map<number, Measured>();
  for (const count of [...Array.from({ length: TIMED_TURNS }, () => [1, 2]).flat(), 4, 8, 16]) {
    const run = await measureRun(TREE_63K.args, {}, 1, count);
    if (run.secondsPerStep < (runs.get(count)?.secondsPerStep ?? Infinity)) runs.set(count, run);
  }
  for (const [count, run] of runs) {
    const label = (what: string): string => `${count} ranks: ${what}`;
    if (count <= 2) yield { label: label('seconds per step'), value: run.secondsPerStep };
    if (count <= 2) yield { label: label('set-up seconds'), value: run.setupSeconds };
    yield { label: label('iterations per step'), value: iterationsOf(run) };
    yield { label: label('largest heap in MiB'), value: run.mpi?.heapMiB ?? NaN };
    yield { label: label('error'), value: Math.max(...Object.values(errorsOf(TREE_63K, run.steps))), atMost: ACCURACY };
    for (const [kind, value] of Object.entries(count > 1 ? (run.mpi?.perStep ?? {}) : {}))
      yield { label: label(`${kind} per step`), value };
  }
  const [one, two, sixteen] = [1, 2, 16].map((count) => runs.get(count) as Measured);
  yield { label: 'two ranks, times faster than one', value: one.secondsPerStep / two.secondsPerStep, atLeast: 1.5 };
  yield {
    label: 'iterations on 16 ranks over those on 2',
    value: iterationsOf(sixteen) / iterationsOf(two),
    atMost: 1.5,
  };
  yield {
    label: 'largest heap on 2 ranks over that on 16',
    value: (two.mpi?.heapMiB ?? NaN) / (sixteen.mpi?.heapMiB ?? NaN),
  };

  const { stdout } = await mpirun(2, ['--import', 'tsx', repositoryPath('tools/bench/latency.ts')]).ended;
  const link = JSON.parse(stdout) as Link;
  yield { label: 'microseconds for a global sum on two ranks', value: 1e6 * link.sum };
  yield { label: 'microseconds for a small exchange', value: 1e6 * link.exchange };
  yield { label: 'GB/s in a large exchange, with packing', value: link.bandwidth / 1e9 };
  yield* modelledSteps(runs, link);
};

const LARGE_DUCT = {
  mesh: { box: { size: [8, 1, 1], cells: [160, 20, 20] } },
  fluid: { density: 1, viscosity: 0.01 },
  time: { step: 0.01, end: 0.05 },
  boundaries: { xmin: { type: 'inflow', flow: 'sin(10*t)' }, xmax: { type: 'outflow' }, '[yz]*': { type: 'wall' } },
};

/** A case that one heap cannot hold, on as many ranks as its refusal names. */
export const oversize: Benchmark = async function* () {
  if (!hasMpi()) return console.log("  Skipped: install Debian's openmpi-bin.");
  using folder = scratchFolder();
  writeFileSync(folder.path('duct.yaml'), JSON.stringify(LARGE_DUCT));
  const started = performance.now();
  const { stderr } = await oseen('run', folder.path('duct.yaml'), '--out', folder.path('out')).ended;
  yield { label: 'seconds until it is refused', value: (performance.now() - started) / 1000, atMost: 5 };
  const count = Number(/Run it on (\d+) processes/.exec(stderr)?.[1]);
  yield { label: 'ranks that the refusal names', value: count, atLeast: 2 };
  const run = await measureRun([folder.path('duct.yaml')], {}, 1, count);
  yield { label: 'cells', value: run.cells };
  yield { label: 'largest heap in MiB', value: run.mpi?.heapMiB ?? NaN, atMost: 4095 };
  yield { label: 'iterations per step', value: iterationsOf(run) };
  yield { label: 'seconds per step', value: run.secondsPerStep };
  yield { label: 'set-up seconds', value: run.setupSeconds };
};
