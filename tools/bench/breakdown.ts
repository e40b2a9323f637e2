import { simulate } from '@oseen/dataflow';
import { Arena, useThreads } from '@oseen/kernels';
import { timeKernels } from '@oseen/kernels/internal';
import { readMesh } from '@oseen/io';
import { dot, type SparseMatrix } from '@oseen/linalg';
import { combine, rounded } from '@oseen/linalg/internal';
import { flowVariables, navierStokes } from '@oseen/models';
import { ilu0 } from '@oseen/preconditioners';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { randomVector, TREE_63K } from '../testing/index.js';
import { secondsOf, THREADS, type Benchmark, type Figure } from './figures.js';

/** The parts of a step, by the names of their kernels. */
const PARTS = {
  assembly: /^runForm/,
  'sparse products': /Product$/,
  'ILU solves and refreshes': /^ilu/,
  'pressure solves': /^solve/,
  'vectors, and copies of the matrix': /./,
};

async function* partsOfAStep(): AsyncIterable<Figure> {
  const run = { ...parse(readFileSync(TREE_63K.args[0], 'utf8')), mesh: { file: TREE_63K.mesh } };
  using arena = new Arena();
  let [total, kernels] = [0, new Map<string, number>() as ReadonlyMap<string, number>];
  for await (const { index, seconds } of simulate(run, { host: { read: readFileSync }, threads: THREADS })) {
    if (index === 1) kernels = arena.own(timeKernels()).seconds;
    else total += seconds;
  }
  const shares = new Map(Object.keys(PARTS).map((part) => [part, 0]));
  for (const [name, seconds] of kernels) {
    const [part] = Object.entries(PARTS).filter(([, names]) => names.test(name))[0];
    shares.set(part, (shares.get(part) ?? 0) + (100 * seconds) / total);
  }
  for (const [part, value] of shares) yield { label: `% of a step: ${part}`, value };
  yield {
    label: '% of a step: outside kernels',
    value: [...shares.values()].reduce((rest, share) => rest - share, 100),
  };
}

const bytesOf = ({ pattern, values, rows, columns }: SparseMatrix, share = 1): number =>
  share * values.byteLength + pattern.columnIndex.byteLength + pattern.rowStart.byteLength + 8 * (rows + columns);

/** The bytes that each kernel must move over its time, when nothing of them is in a cache. */
function* sharesOfBandwidth(): Iterable<Figure> {
  using arena = new Arena();
  arena.own(useThreads(THREADS));
  const large = arena.f64(2 ** 25);
  const bandwidth = large.byteLength / secondsOf(() => dot(large, large), 10);
  yield { label: 'bandwidth of a sum over 256 MiB, GB/s', value: bandwidth / 1e9 };

  const variables = flowVariables(readMesh(readFileSync(TREE_63K.mesh), TREE_63K.mesh));
  const { equations } = arena.own(navierStokes(variables, { density: 1, viscosity: 0.04, velocities: [] })).solver;
  variables.alpha.value = 300;
  equations.update();
  const [[A], [B]] = [equations.reduced.partsOf(0, 0), equations.reduced.partsOf(1, 0)];
  const [single, factors] = [arena.own(rounded(B)), arena.own(ilu0(A))];
  const [x, y, ...basis] = Array.from({ length: 10 }, (_, seed) => arena.copy(randomVector(A.rows, seed + 1)));
  const p = arena.f64(B.rows);
  const kernels: [string, number, () => void][] = [
    ['velocity block times a vector', bytesOf(A), () => A.apply(x, y)],
    ['divergence', bytesOf(B), () => B.apply(x, p)],
    ['divergence in single precision', bytesOf(B, 0.5), () => single.apply(x, p)],
    ['ILU solve', bytesOf(A, 0.5), () => factors.apply(x, y)],
    [
      'sum of eight vectors',
      9 * x.byteLength,
      () =>
        combine(
          basis.map(() => 1),
          basis,
          0,
          y,
        ),
    ],
  ];
  for (const [name, bytes, run] of kernels)
    yield { label: `% of it: ${name}`, value: (100 * bytes) / secondsOf(run, 20, () => dot(large, large)) / bandwidth };
}

export const breakdown: Benchmark = async function* () {
  yield* partsOfAStep();
  yield* sharesOfBandwidth();
};
