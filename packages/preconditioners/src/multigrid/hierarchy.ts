import { Arena } from '@oseen/kernels';
import { sparseProduct, transpose, type Inverse, type SparseMatrix } from '@oseen/linalg';
import { checkSquare } from '@oseen/linalg/internal';
import { coarsestSolver, grounded } from './coarsest.js';
import { multigrid, type CycleOptions, type MultigridLevel } from './cycle.js';
import { measureRows } from './row-measures.js';
import { SMOOTHERS } from './smoothers.js';

/** The options that algebraic and geometric multigrid share. */
export interface MultigridOptions extends Pick<CycleOptions, 'cycle'> {
  /** Default 'gauss-seidel'. Convection needs 'ilu0', and with it a matrix in an order of small bandwidth. */
  readonly smoother?: 'gauss-seidel' | 'ilu0';
  /** Smoothing steps before the coarse correction, and again after it. Default 1. */
  readonly sweeps?: number;
}

/** One cycle over a hierarchy of grids, as an approximate inverse. */
export interface Multigrid extends Inverse {
  /** The nodes of each grid, from the finest. */
  readonly sizes: readonly number[];
  /** The entries of all grids' matrices over those of the finest: a measure of memory, and of a cycle's work. */
  readonly complexity: number;
}

/** A new prolongation to this level from the next, with the matrix's kind of block; or none if this is the last. */
export type Coarsening = (matrix: SparseMatrix, level: number) => SparseMatrix | undefined;

/** Multigrid on the Galerkin matrices P^T A P. A refresh keeps each P. */
export function galerkinMultigrid(matrix: SparseMatrix, coarsen: Coarsening, options: MultigridOptions): Multigrid {
  const { smoother: smootherName = 'gauss-seidel', sweeps = 1, cycle } = options;
  checkInput(matrix, smootherName, sweeps);
  using arena = new Arena();
  const levels: MultigridLevel[] = [];
  const matrices = [matrix];
  /** What a refresh repeats, in order. */
  const updates: (() => void)[] = [];
  const nowAndOnRefresh = (update: () => void): void => {
    updates.push(update);
    update();
  };

  // The magnitudes behind each diagonal entry go down the levels with it, to tell a zero from a small value.
  const finest = arena.f64(matrix.pattern.rows);
  nowAndOnRefresh(() => {
    using temporary = new Arena();
    const { diagonal } = measureRows(temporary, matrix);
    for (let i = 0; i < finest.length; i++) finest[i] = Math.abs(diagonal[i]);
  });
  let [operator, magnitudes] = [matrix, finest];
  for (let prolongation; (prolongation = coarsen(operator, levels.length));) {
    const restriction = arena.own(transpose(arena.own(prolongation)));
    const half = arena.own(sparseProduct(operator, prolongation));
    const coarse = arena.own(sparseProduct(restriction, half));
    const smoother = SMOOTHERS[smootherName](arena, operator, sweeps);
    const [fineMagnitudes, coarseMagnitudes] = [magnitudes, new Float64Array(coarse.pattern.rows)];
    updates.push(() => [smoother, half, coarse].forEach((part) => part.refresh()));
    nowAndOnRefresh(() => groundDiagonal(coarse, restriction, fineMagnitudes, coarseMagnitudes));
    levels.push({ operator, smoother, restriction, prolongation });
    matrices.push(coarse);
    [operator, magnitudes] = [coarse, coarseMagnitudes];
  }
  const coarsest = coarsestSolver(arena, operator, magnitudes);
  updates.push(coarsest.refresh);

  const { rows, columns, apply } = arena.own(multigrid(levels, { coarsest, cycle }));
  const owner = arena.move();
  return {
    rows,
    columns,
    sizes: matrices.map(({ pattern }) => pattern.rows),
    complexity: matrices.reduce((sum, { values }) => sum + values.length, 0) / Math.max(1, matrix.values.length),
    apply,
    refresh: () => updates.forEach((update) => update()),
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
}

/** Finds the coarse magnitudes, and grounds each node into which a whole floating part of the domain has shrunk. */
function groundDiagonal(coarse: SparseMatrix, R: SparseMatrix, fine: Float64Array, magnitudes: Float64Array): void {
  const { rows, rowStart, columnIndex } = R.pattern;
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += R.values[k] * R.values[k] * fine[columnIndex[k]];
    magnitudes[i] = sum;
    const diagonal = coarse.pattern.position(i, i);
    if (diagonal >= 0) coarse.values[diagonal] = grounded(coarse.values[diagonal], sum);
  }
}

function checkInput(matrix: SparseMatrix, smoother: string, sweeps: number): void {
  checkSquare(matrix);
  if (!matrix.block.shared || matrix.block.rows > 4) {
    throw new RangeError('Multigrid takes one scalar matrix for up to 4 components. Convert other blocks with toCsr.');
  }
  if (!Object.hasOwn(SMOOTHERS, smoother)) {
    throw new RangeError(`There is no smoother ${smoother}. Choose ${Object.keys(SMOOTHERS).join(' or ')}.`);
  }
  if (!Number.isInteger(sweeps) || sweeps < 1) throw new RangeError(`sweeps must be 1 or more, not ${sweeps}.`);
}
