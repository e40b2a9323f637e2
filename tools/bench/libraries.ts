import * as fem from '@oseen/fem';
import { boxMesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { cg, cholesky, lu, toCsr, type Inverse, type SparseMatrix } from '@oseen/linalg';
import { algebraicMultigrid } from '@oseen/preconditioners';
import { writeFileSync } from 'node:fs';
import { gridMatrix, randomVector, relativeResidual, repositoryPath, scratchFolder, start } from '../testing/index.js';
import type { Benchmark, Figure } from './figures.js';

const TOLERANCE = 1e-8;

interface Timing {
  /** Of CPU time, for set-up and solve together. */
  readonly seconds: number;
  readonly iterations: number;
  readonly residual: number;
}

/** Returns its iterations. */
type Method = (A: SparseMatrix, b: Float64Array, x: Float64Array) => number;

const direct =
  (factor: (A: SparseMatrix) => Inverse): Method =>
  (A, b, x) => {
    using inverse = factor(A);
    inverse.apply(b, x);
    return 0;
  };

const multigridCg: Method = (A, b, x) => {
  using preconditioner = algebraicMultigrid(A);
  return cg(A, b, x, { preconditioner, tolerance: TOLERANCE }).iterations;
};

function timeOurs(method: Method, A: SparseMatrix, b: Float64Array): Timing {
  const x = new Float64Array(b.length);
  const started = process.cpuUsage();
  const iterations = method(A, b, x);
  const { user, system } = process.cpuUsage(started);
  return { seconds: (user + system) / 1e6, iterations, residual: relativeResidual(A, b, x) };
}

async function timePeer(method: string, { pattern, values }: SparseMatrix, b: Float64Array): Promise<Timing> {
  using folder = scratchFolder();
  const { rowStart, columnIndex } = pattern;
  for (const [name, array] of Object.entries({ rowStart, columnIndex, values, b }))
    writeFileSync(folder.path(name), array);
  const script = repositoryPath('tools/peer/sparse_solvers.py');
  const oneThread = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  const { status, stdout, stderr } = await start('/usr/bin/python3', [script, folder.path(), method], oneThread).ended;
  if (status !== 0) throw new Error(`The peer failed. tools/peer/install installs it.\n${stderr}`);
  return JSON.parse(stdout) as Timing;
}

/** Taylor-Hood elements in a square with one open side, and the block of the velocity alone. */
function stokesMatrices(arena: Arena, cells: number): { whole: SparseMatrix; velocity: SparseMatrix } {
  const { div, grad, inner } = fem;
  const mesh = boxMesh({ size: [1, 1], cells: [cells, cells] });
  const spaces = [fem.functionSpace(mesh, fem.lagrange(2), 2), fem.functionSpace(mesh, fem.lagrange(1))];
  const [[u, p], [v, q]] = [spaces.map(fem.trialFunction), spaces.map(fem.testFunction)];
  const form = [inner(grad(u), grad(v)), p.times(div(v)).negated(), div(u).times(q).negated()];
  const walls = mesh.boundaries.flatMap(({ name, facets }) => (name === 'xmax' ? [] : [...facets]));
  using parts = new Arena();
  const assembler = parts.own(new fem.Assembler(mesh));
  const system = parts.own(new fem.LinearSystem(spaces, [parts.own(new fem.CompiledForm(assembler, form))]));
  const fixed = fem.facetNodes(spaces[0], Int32Array.from(walls));
  const reduced = parts.own(new fem.ReducedSystem(system, parts.own(new fem.Unknowns(assembler, spaces, [{ fixed }]))));
  reduced.update();
  return { whole: arena.own(toCsr(reduced.matrix)), velocity: arena.own(toCsr(reduced.partsOf(0, 0)[0])) };
}

/** Each of our methods may take `ratio` times as long as the quickest of the peer's settings. */
async function* compare(
  problem: string,
  A: SparseMatrix,
  ours: Record<string, Method>,
  settings: readonly string[],
  ratio: number,
): AsyncIterable<Figure> {
  const b = randomVector(A.rows);
  const figures = (name: string, { seconds, iterations, residual }: Timing): Figure[] => [
    { label: `  ${name}: seconds`, value: seconds },
    ...(iterations > 0 ? [{ label: `  ${name}: iterations`, value: iterations }] : []),
    { label: `  ${name}: residual`, value: residual, atMost: TOLERANCE },
  ];
  yield { label: `${problem}: unknowns`, value: A.rows };
  let quickest = Infinity;
  for (const name of settings) {
    const timing = await timePeer(name, A, b);
    quickest = Math.min(quickest, timing.seconds);
    yield* figures(name, timing);
  }
  for (const [name, method] of Object.entries(ours)) {
    const timing = timeOurs(method, A, b);
    yield* figures(name, timing);
    yield { label: `  ${name}: time over the peer's best`, value: timing.seconds / quickest, atMost: ratio };
  }
}

/** Beside SciPy's SuperLU and PETSc with hypre, on the same matrices and one thread each. */
export const libraries: Benchmark = async function* () {
  using arena = new Arena();
  const laplace = (side: number): SparseMatrix => arena.own(toCsr(gridMatrix({ points: [side, side, side] })));
  const both = { lu: direct(lu), cholesky: direct(cholesky) };
  const { whole, velocity } = stokesMatrices(arena, 114);
  yield* compare('2D Stokes', whole, { lu: both.lu }, ['splu'], 1);
  // A saddle point has no Cholesky factor, so that method gets the definite part.
  yield* compare('its velocity block', velocity, { cholesky: both.cholesky }, ['splu', 'splu-symmetric'], 1);
  yield* compare('3D Laplace', laplace(47), both, ['splu-symmetric'], 1);
  yield* compare('3D Laplace', laplace(100), { 'CG with multigrid': multigridCg }, ['hypre', 'hypre-3d'], 1.5);
};
