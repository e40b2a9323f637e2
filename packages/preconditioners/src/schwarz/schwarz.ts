import { Arena } from '@oseen/kernels';
import { axpby, copy, diagonalOf, partition, patternOf } from '@oseen/linalg';
import { sharedBlock, SparseMatrix, submatrix, transpose, type Inverse, type Matrix } from '@oseen/linalg';
import { checkShapes, checkSquare, derivedCsr, sideBySide } from '@oseen/linalg/internal';
import { ilu0 } from '../incomplete/ilu0.js';
import { ilu2 } from '../incomplete/ilu2.js';
import { constantLevel, saddlePointLevel, type Aggregates } from './coarse-level.js';
import { grown, membersOf } from './overlap.js';

/** The options of `schwarz`. */
export interface SchwarzOptions {
  /** Their number, or each node's subdomain. By default one for each 10,000 nodes, and at least 4. */
  readonly subdomains?: number | Int32Array;
  /** The layers of neighbours by which each subdomain grows. Default 1. */
  readonly overlap?: number;
  /** Inverts a subdomain's matrix, which has the whole one's blocks. By default `ilu0`, or for a saddle point `ilu2`. */
  readonly local?: (matrix: SparseMatrix) => Inverse;
  /** The coarse level's aggregates in each subdomain; 0 for no coarse level. Default 1. */
  readonly aggregates?: number;
  /** Adds up whole local solutions and the coarse one. That takes more iterations, but CG and MINRES can use it. */
  readonly symmetric?: boolean;
  /** Of consecutive blocks. The last holds the constraints, such as pressures; by default the zero diagonals do. */
  readonly blockSizes?: readonly number[];
}

/** The preconditioner of `schwarz`, and its subdomains. */
export interface Schwarz extends Inverse {
  /** The nodes of each subdomain, with its overlap. */
  readonly sizes: readonly number[];
  /** How many subdomains the last product gave to the thread team as tasks of their own. */
  readonly concurrent: number;
}

const NODES_PER_SUBDOMAIN = 10_000;

/**
 * Restricted additive Schwarz (Cai and Sarkis, SIAM J. Sci. Comput. 21, 1999) after a coarse correction Q:
 *
 *     M = Q + sum_i O_i^T A_i^-1 R_i (I - A Q),
 *
 * where R_i restricts to a subdomain with its overlap, and O_i^T writes back only the nodes that it owns. A refresh keeps
 * the subdomains, and whatever their solvers keep.
 */
export function schwarz(given: Matrix, options: SchwarzOptions = {}): Schwarz {
  const { overlap = 1, aggregates = 1, symmetric = false, blockSizes } = options;
  checkSquare(given);
  for (const [name, value] of Object.entries({ overlap, aggregates }))
    if (value >>> 0 !== value) throw new RangeError(`${name} must be a whole number, not ${value}.`);
  using arena = new Arena();
  const isConstraint = constraintsOf(given, blockSizes);
  const usable =
    given instanceof SparseMatrix &&
    given.block.rows === given.block.columns &&
    (!isConstraint || given.block.rows === 1);
  const csr = usable ? undefined : arena.own(derivedCsr(given));
  const matrix = csr ?? (given as SparseMatrix);
  const { pattern } = matrix;
  const owned = membersOf(ownersOf(matrix, options.subdomains));
  const subdomains = owned.map((nodes) => grown(pattern, nodes, overlap, isConstraint));

  const { local = isConstraint ? ilu2 : ilu0 } = options;
  const matrices = subdomains.map((nodes) => arena.own(submatrix(matrix, nodes)));
  const inverses = matrices.map((part) => arena.own(local(part)));
  const solves = arena.own(sideBySide(inverses));
  const R = arena.own(restriction(matrix, subdomains, subdomains));
  using kept = restriction(matrix, subdomains, symmetric ? subdomains : owned);
  const extension = arena.own(transpose(kept));

  const groups = aggregatesOf(matrix, owned, aggregates);
  const coarse =
    groups.count > 1
      ? arena.own(isConstraint ? saddlePointLevel(matrix, groups, isConstraint) : constantLevel(matrix, groups))
      : undefined;
  const [rest, loads, solutions] = [matrix.rows, R.rows, R.rows].map((size) => arena.f64(size));

  const owner = arena.move();
  const inverse: Schwarz = {
    rows: matrix.rows,
    columns: matrix.rows,
    sizes: subdomains.map(({ length }) => length),
    get concurrent() {
      return solves.concurrent;
    },
    apply(x, y) {
      checkShapes(inverse, x, y);
      copy(x, rest);
      axpby(0, x, 0, y);
      coarse?.correct(x, y, symmetric ? undefined : rest);
      R.apply(rest, loads);
      solves.apply(loads, solutions);
      extension.accumulate(1, solutions, y);
    },
    refresh: () => [solves, csr, ...matrices, ...inverses, coarse].forEach((part) => part?.refresh()),
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
  return inverse;
}

function constraintsOf(matrix: Matrix, blockSizes?: readonly number[]): Uint8Array | undefined {
  const first = blockSizes && matrix.rows - (blockSizes.at(-1) ?? 0);
  const flags = Uint8Array.from(diagonalOf(matrix), (entry, i) =>
    Number(first === undefined ? entry === 0 : i >= first),
  );
  return flags.includes(0) && flags.includes(1) ? flags : undefined;
}

function ownersOf({ pattern }: SparseMatrix, subdomains: SchwarzOptions['subdomains']): Int32Array {
  subdomains ??= Math.max(4, Math.round(pattern.rows / NODES_PER_SUBDOMAIN));
  if (typeof subdomains === 'number') return partition(pattern, Math.min(subdomains, Math.max(1, pattern.rows)));
  if (subdomains.length === pattern.rows && subdomains.every((part) => part >= 0)) return subdomains;
  throw new RangeError(`Each of the ${pattern.rows} nodes needs the number of its subdomain, from 0.`);
}

/** From all nodes to those of each subdomain in turn. The rows of nodes that are not `kept` are empty. */
function restriction(matrix: SparseMatrix, subdomains: Int32Array[], kept: Int32Array[]): SparseMatrix {
  const rows = subdomains.reduce((sum, { length }) => sum + length, 0);
  using pattern = patternOf(rows, matrix.pattern.rows, (visit) => {
    let row = 0;
    subdomains.forEach((nodes, s) => {
      for (let k = 0, next = 0; k < nodes.length; k++, row++)
        if (nodes[k] === kept[s][next]) visit(row, kept[s][next++]);
    });
  });
  const R = new SparseMatrix(pattern, sharedBlock(matrix.block.rows));
  R.values.fill(1);
  return R;
}

function aggregatesOf(matrix: SparseMatrix, owned: Int32Array[], each: number): Aggregates {
  const aggregate = new Int32Array(matrix.pattern.rows);
  let count = 0;
  for (const nodes of each > 0 ? owned : []) {
    const parts = Math.min(each, nodes.length);
    using inner = parts > 1 ? submatrix(matrix, nodes) : undefined;
    const part = inner && partition(inner.pattern, parts);
    nodes.forEach((node, k) => (aggregate[node] = count + (part?.[k] ?? 0)));
    count += parts;
  }
  return { aggregate, count };
}
