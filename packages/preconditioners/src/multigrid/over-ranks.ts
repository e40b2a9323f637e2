import { Arena } from '@oseen/kernels';
import { axpy, copy, diagonalMatrix, diagonalOf, type Halo, norm } from '@oseen/linalg';
import { sparseProduct, transpose, type Accumulating, type Operator, type SparseMatrix } from '@oseen/linalg';
import { maxOverRanks, planTreeCholesky, summedOverRanks } from '@oseen/linalg/internal';
import { fillWithNoise } from '../noise.js';
import { chebyshev } from '../structuring/chebyshev.js';
import { aggregate, type Aggregates } from './aggregation.js';
import { DEFAULT_THRESHOLD } from './algebraic.js';
import { multigrid, type MultigridLevel, type Smoother } from './cycle.js';
import { filteredJacobi, smoothedAggregates } from './smoothed-prolongation.js';

/** Grids are coarsened until no process has more nodes than this, and no dense matrix of the exact solve a higher order. */
const COARSEST = { nodes: 1000, widest: 800 };
/** A coarser grid with more than this share of the nodes is not worth having. */
const STALLED = 0.8;
const POWER_STEPS = 12;

/** Two steps of Chebyshev's iteration on the upper spectrum of D^-1 A. Unlike Gauss-Seidel, it needs only products. */
function chebyshevSmoother(arena: Arena, A: Accumulating, local: SparseMatrix, halo: Halo): Smoother {
  const diagonal = halo.addToOwners(diagonalOf(local));
  const preconditioner = diagonalMatrix(arena.copy(diagonal.map((entry) => entry && 1 / entry)));
  const [r, e] = [halo.clear(fillWithNoise(arena.f64(A.rows))), arena.f64(A.rows)];
  let largest = 0;
  for (let step = 0; step < POWER_STEPS; step++) {
    const before = norm(r, halo.communicator);
    A.apply(r, e);
    preconditioner.apply(e, r);
    largest = norm(r, halo.communicator) / before;
  }
  const smooth = chebyshev(arena, A, { interval: [largest / 6, 1.15 * largest], steps: 2, preconditioner });
  return {
    before: smooth.apply,
    after(b, x) {
      copy(b, r);
      A.accumulate(-1, x, r);
      smooth.apply(r, e);
      axpy(1, e, x);
    },
  };
}

/** Aggregates of owned nodes, followed by those of other processes that hold the ghosts. It cuts the ties to ghosts. */
function aggregatesWithGhosts(filtered: SparseMatrix, halo: Halo): Aggregates {
  const { pattern, values } = filtered;
  const { rows, rowStart, columnIndex } = pattern;
  const owns = halo.clear(new Float64Array(rows).fill(1));
  for (let i = 0; i < rows; i++)
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) values[k] *= owns[i] * owns[columnIndex[k]];
  const { aggregateOf, count: own } = aggregate(filtered);
  let count = own;
  // The row of a shared node is incomplete here, so it may look as if it had no ties.
  for (const i of halo.neighbors.flatMap(({ sends }) => [...sends])) {
    if (aggregateOf[i] >= 0) continue;
    const beside = columnIndex.subarray(rowStart[i], rowStart[i + 1]).find((j) => aggregateOf[j] >= 0);
    aggregateOf[i] = beside === undefined ? count++ : aggregateOf[beside];
  }
  const theirs = halo.update(Float64Array.from(aggregateOf));
  for (const { receives } of halo.neighbors) {
    const known = new Map<number, number>();
    for (const i of receives) aggregateOf[i] = known.get(theirs[i]) ?? (known.set(theirs[i], count), count++);
  }
  return { aggregateOf, count };
}

/** Rows of shared nodes are not smoothed, so all who have one agree on it, and each P^T A P is a summand of the coarse matrix. */
function coarsen(local: SparseMatrix, halo: Halo): { prolongation: SparseMatrix; coarse: Halo } {
  using arena = new Arena();
  const ones = arena.f64(local.rows).fill(1);
  const filtered = arena.own(filteredJacobi(local, ones, DEFAULT_THRESHOLD));
  const aggregates = aggregatesWithGhosts(filtered, halo);
  const { rowStart } = filtered.pattern;
  for (const { sends } of halo.neighbors) for (const i of sends) filtered.values.fill(0, rowStart[i], rowStart[i + 1]);
  return {
    prolongation: smoothedAggregates(filtered, aggregates, ones),
    coarse: halo.renumbered(aggregates.aggregateOf, aggregates.count),
  };
}

/**
 * One cycle of smoothed aggregation multigrid for a positive definite matrix of diffusion that is the sum of one
 * borrowed `local` from each process. The coarsest grid is solved exactly, across all processes.
 */
export function multigridOverRanks(local: SparseMatrix, halo: Halo): Operator & Disposable {
  using arena = new Arena();
  const levels: MultigridLevel[] = [];
  const isSmall = (): boolean =>
    maxOverRanks(halo.nodes, halo.communicator) <= COARSEST.nodes &&
    planTreeCholesky(local, halo).widest <= COARSEST.widest;
  while (!isSmall()) {
    const { prolongation, coarse } = coarsen(local, halo);
    arena.own(prolongation);
    if (coarse.count() > STALLED * halo.count()) break;
    const operator = summedOverRanks(local, halo);
    const restriction = arena.own(transpose(prolongation));
    levels.push({ operator, smoother: chebyshevSmoother(arena, operator, local, halo), restriction, prolongation });
    [local, halo] = [arena.own(sparseProduct(restriction, arena.own(sparseProduct(local, prolongation)))), coarse];
  }
  const coarsest = arena.own(planTreeCholesky(local, halo).factor());
  const { rows, columns, apply } = arena.own(multigrid(levels, { coarsest }));
  const owned = arena.move();
  return { rows, columns, apply, [Symbol.dispose]: () => owned[Symbol.dispose]() };
}
