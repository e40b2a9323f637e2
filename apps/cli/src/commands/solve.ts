import { defaultThreads } from '@oseen/dataflow/internal';
import { readMatrixMarket, writeMatrixMarket, type MatrixFile } from '@oseen/io';
import { Arena, useThreads } from '@oseen/kernels';
import { NonFiniteMatrixError } from '@oseen/linalg';
import { SparseSolver, type FailureCause, type SparseAttempt, type SparseSolution } from '@oseen/preconditioners';
import type { SparseSolveOptions } from '@oseen/preconditioners';
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { EXIT, InputError } from '../errors.js';
import { readInput } from '../files.js';
import { writeAtomically } from '../results/files.js';
import { blockSizesIn } from '../results/system-files.js';
import { duration, say, short } from '../terminal/terminal.js';

export interface SolveOptions extends SparseSolveOptions {
  readonly output?: string;
  readonly json?: boolean;
  readonly spectrum?: boolean;
  readonly threads?: number;
}

/** Files may call for this many numbers beyond what their entries account for. More is a damaged size. */
const UNACCOUNTED = 2 ** 18;

const CAUSES: Record<FailureCause, string> = {
  singular:
    'The matrix is singular to working precision, and no solution was found for this right-hand side. Look for an ' +
    'empty row, a missing boundary condition, or a load that is out of balance.',
  'ill-conditioned':
    'The matrix is so ill-conditioned or so unevenly scaled that rounding errors alone exceed the tolerance. Raise ' +
    '--tolerance, or scale the equations.',
  'not positive definite': 'The matrix or the preconditioner is not positive definite. Choose another method, or none.',
  'not finite': 'The computation overflowed. Scale the system, or choose another method.',
  'too large': 'The method needs more than the 4 GiB of the heap. Choose an iterative one.',
  'no convergence': 'The iteration did not converge. Raise --max-iterations, or choose another method, or none.',
};

const read = (path: string): MatrixFile => readMatrixMarket(readInput(path), path, { onNotice: say });

function readMatrix(path: string): MatrixFile {
  const A = read(path);
  const { rows, columns, stored } = A;
  if (rows !== columns)
    throw new InputError(`${path}: the matrix is ${rows} by ${columns}. It must be square to be solved.`);
  if (rows <= 2 * stored + UNACCOUNTED) return A;
  throw new InputError(
    `${path}: ${stored} entries leave nearly all ${rows} rows empty, so the matrix is singular. Check its sizes.`,
  );
}

/** The columns of B. A single row counts as a column. */
function readRightHandSides(path: string, A: MatrixFile): Float64Array[] {
  const B = read(path);
  const turned = B.rows === 1 && A.rows !== 1 && B.columns === A.rows;
  const [rows, count] = turned ? [B.columns, 1] : [B.rows, B.columns];
  if (rows !== A.rows || count === 0) {
    throw new InputError(`${path}: the right-hand side is ${rows} by ${count}, but needs a column of ${A.rows} rows.`);
  }
  if (count > 1 && count > 2 * B.stored + UNACCOUNTED / (rows + 1000)) {
    throw new InputError(`${path}: ${B.stored} entries leave nearly all ${count} columns empty. Check its sizes.`);
  }
  if (rows * count > 2 ** 26)
    throw new InputError(`${path}: ${count} right-hand sides are too many at once. Split them.`);
  const columns = Array.from({ length: count }, () => new Float64Array(rows));
  B.forEachEntry((i, j, value) => (columns[turned ? 0 : j][turned ? j : i] += value));
  if (columns.every((column) => column.every(Number.isFinite))) return columns;
  throw new InputError(`${path}: entries at one place add up to more than the largest number. Scale them.`);
}

function checkOutput(output: string, inputs: readonly string[]): void {
  const find = (path: string): ReturnType<typeof statSync> => statSync(path, { throwIfNoEntry: false });
  const folder = find(dirname(output));
  if (!folder?.isDirectory()) throw new InputError(`Cannot write ${output}: there is no such folder.`);
  const old = find(output);
  if (old && !old.isFile()) throw new InputError(`Cannot write ${output}: it is not a file. Choose another -o.`);
  if (old && inputs.map(find).some((input) => input?.ino === old.ino && input.dev === old.dev)) {
    throw new InputError(`${output} is one of the inputs. Choose another -o.`);
  }
}

function solverFor(path: string, A: MatrixFile, options: SolveOptions): SparseSolver {
  try {
    return new SparseSolver(A, { blockSizes: blockSizesIn(A), ...options });
  } catch (error) {
    if (error instanceof NonFiniteMatrixError)
      throw new InputError(`${path}: the entries at one place of row ${error.row + 1} add up to infinity. Scale them.`);
    throw error instanceof RangeError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

const nameOf = ({ method, preconditioner }: SparseAttempt): string =>
  preconditioner && preconditioner !== 'none' ? `${method} with ${preconditioner}` : method;

/** `oseen solve`: solves a Matrix Market system, and writes X only if every column has been verified. */
export function solve(matrixPath: string, loadPath: string | undefined, options: SolveOptions): number {
  const { output, json, tolerance = 1e-8, threads = defaultThreads() } = options;
  if (options.spectrum && !['cg', 'minres'].includes(options.method ?? '')) {
    throw new InputError('--spectrum needs --method cg or --method minres.');
  }
  const A = readMatrix(matrixPath);
  const B = loadPath === undefined ? [new Float64Array(A.rows).fill(1)] : readRightHandSides(loadPath, A);
  if (output !== undefined) checkOutput(output, [matrixPath, loadPath ?? matrixPath]);
  if (loadPath === undefined) say('No right-hand side is given, so it is all ones.');

  using arena = new Arena();
  arena.own(useThreads(threads));
  const started = performance.now();
  const solver = arena.own(solverFor(matrixPath, A, options));
  const solutions: SparseSolution[] = [];
  for (const b of B) if (solutions.at(-1)?.converged !== false) solutions.push(solver.solve(b));
  const seconds = (performance.now() - started) / 1000;
  const worst = solutions.reduce((a, b) => (b.residual >= a.residual ? b : a));
  const { converged, method, preconditioner, residual, singular, cause, attempts } = worst;
  const iterations = solutions.reduce((sum, solution) => sum + solution.iterations, 0);
  const spectrum = options.spectrum && converged ? solver.spectrum() : undefined;

  const message = cause && CAUSES[cause];
  for (const attempt of attempts) if (attempt.cause) say(`${nameOf(attempt)} failed: ${attempt.cause}.`);
  const column = B.length > 1 ? ` in column ${solutions.length}` : '';
  if (message)
    say(`${matrixPath}: not solved${column}; the least residual is ${residual.toExponential(1)}. ${message}`);
  else if (singular) say('The matrix is singular to working precision, so this is one solution of many.');
  if (converged && output !== undefined) {
    writeAtomically(
      output,
      writeMatrixMarket(
        solutions.map(({ x }) => x),
        { gzip: output.endsWith('.gz') },
      ),
      'solve again',
    );
  }
  if (json) {
    const sizes = { rows: A.rows, rightHandSides: B.length };
    const figures = { iterations, residual, tolerance, singular, seconds, spectrum };
    console.log(
      JSON.stringify(
        { converged, cause, message, ...sizes, method, preconditioner, ...figures, attempts },
        undefined,
        2,
      ),
    );
  } else if (converged) {
    const effort = `${iterations} iteration${iterations === 1 ? '' : 's'} and ${duration(seconds)}`;
    console.log(
      `Solved for ${A.rows} unknowns by ${nameOf(worst)}, in ${effort}. |b - A x| / |b| = ${residual.toExponential(1)}.`,
    );
    if (spectrum) {
      const [lowest, highest, condition] = [spectrum.lowest, spectrum.highest, spectrum.condition].map((x) =>
        short(x, 3),
      );
      console.log(
        `Scaled and preconditioned, its eigenvalues run from ${lowest} to ${highest}; condition number ${condition}.`,
      );
    }
  }
  return converged ? 0 : EXIT.failed;
}
