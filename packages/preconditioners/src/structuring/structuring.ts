import { Arena } from '@oseen/kernels';
import { diagonalOf, FactorizationError, SparseMatrix, transpose } from '@oseen/linalg';
import type { Inverse, Matrix, Operator } from '@oseen/linalg';
import { checkShapes, checkSquare } from '@oseen/linalg/internal';
import { algebraicLevels } from './algebraic-levels.js';
import { fivePoint, numbered, sparse, type TreeSpace } from './fictitious-space.js';
import { intoUnitSquare } from './frame.js';
import { bpx, type LevelSolver } from './hats.js';
import { growRectangles, localRefinement } from './local-refinement.js';
import { onLevel, placeOf, Quadtree, type Place } from './quadtree.js';

/** The coordinates that `structuring` needs, and its options. */
export interface StructuringOptions {
  /** x and y of each of the matrix's nodes. */
  readonly points: Float64Array;
  /** x and y of the nodes whose values are given, which the matrix leaves out. */
  readonly fixed: Float64Array;
  /** 'bpx', the default, is the cheapest, and 'dd' takes the fewest iterations. 'amg' is dear on meshes graded to points. */
  readonly variant?: 'bpx' | 'amg' | 'dd';
  /** For 'amg': the Chebyshev steps on each level. The default, 2, is a W-cycle, and 0 the exact two-grid method. */
  readonly steps?: number;
  /** For 'dd': the share by which a solve on a refined part may fall short. Default 0.05; 0 solves exactly. */
  readonly accuracy?: number;
  /** For 'dd' with an accuracy: whether parts grow into rectangles where a fast solver is then cheaper. Default true. */
  readonly rectangles?: boolean;
}

/** What stands behind a structuring preconditioner, for a look at its spectra. */
export interface FictitiousSpace extends Disposable {
  /** The Laplacian A on the tree, and B^-1. */
  readonly matrix: SparseMatrix;
  readonly inverse: Operator;
  /** R reads each of the mesh's nodes at its reference node, and T copies from the nearest of those, so R T = I. */
  readonly restriction: Operator;
  readonly extension: Operator;
  /** For 'dd', each level's five-point matrix and what stands for its inverse. */
  readonly levels: readonly { readonly matrix: SparseMatrix; readonly inverse: Operator }[];
}

/** The preconditioner of `structuring`, and its cost. */
export interface Structuring extends Inverse {
  /** The unknowns on the tree. */
  readonly dimension: number;
  /** The multiply-adds of one product, for each component. */
  readonly work: number;
  /** It borrows from this preconditioner. */
  inspect(): FictitiousSpace;
}

/** A product that needs more multiply-adds for each node is refused. */
const MOST_WORK = 1e5;

/**
 * R B^-1 R^T, for a matrix that is near a multiple of the Laplacian on any plane mesh. R reads values from a quadtree that
 * is built from the coordinates alone, and B is a multilevel method there: Dyadechko, Iliash and Vassilevski, "Structuring
 * preconditioners for unstructured meshes", 1996. They treat a square with given values all around; other domains and
 * free boundaries are an extension. It is symmetric and definite. A refresh only follows the size of the diagonal.
 *
 * @throws FactorisationError if two points nearly coincide.
 */
export function structuring(matrix: Matrix, options: StructuringOptions): Structuring {
  checkSquare(matrix);
  const nodes = options.points.length / 2;
  const components = matrix instanceof SparseMatrix ? matrix.block.rows : 1;
  if (nodes * components !== matrix.rows)
    throw new RangeError(`The matrix has ${matrix.rows / components} nodes, and there are ${nodes} points.`);
  using arena = new Arena();
  const tree = new Quadtree(...intoUnitSquare(options.points, options.fixed));
  const { references, space } = spaceOn(arena, tree, options);
  const dimension = space.nodes.length;
  if (space.work > MOST_WORK * Math.max(nodes, 100))
    throw new FactorizationError(0, `A tree of ${tree.depth} levels is too deep for this variant. Choose bpx.`);
  const index = numbered(space.nodes);
  const referenceOf = references.map((place) => index.get(onLevel(tree.depth, place)) as number);
  const parts = Array.from({ length: components }, (_, c) => {
    const R = arena.own(
      sparse(matrix.rows, dimension, (visit) => referenceOf.forEach((node, k) => visit(k * components + c, node, 1))),
    );
    return { R, scatter: arena.own(transpose(R)) };
  });
  const [load, values] = [arena.f64(dimension), arena.f64(dimension)];
  const refresh = (): void => {
    const mean = diagonalOf(matrix).reduce((sum, entry) => sum + entry, 0) / matrix.rows;
    for (const { scatter } of parts) scatter.values.fill(4 / mean);
  };
  refresh();
  const owner = arena.move();
  return {
    rows: matrix.rows,
    columns: matrix.rows,
    dimension,
    work: space.work + 2 * nodes,
    apply(x, y) {
      checkShapes(matrix, x, y);
      parts.forEach(({ R, scatter }, c) => {
        scatter.apply(x, load);
        space.inverse.apply(load, values);
        if (c === 0) R.apply(values, y);
        else R.accumulate(1, values, y);
      });
    },
    refresh,
    inspect: () => inspected(space, referenceOf),
    [Symbol.dispose]: () => owner[Symbol.dispose](),
  };
}

type Space = TreeSpace & { readonly solvers?: readonly LevelSolver[] };

function spaceOn(arena: Arena, tree: Quadtree, options: StructuringOptions): { references: Place[]; space: Space } {
  const { variant = 'bpx', steps = 2, accuracy = 0.05, rectangles = true } = options;
  if (steps >>> 0 !== steps) throw new RangeError(`steps must be a whole number, not ${steps}.`);
  if (!(accuracy >= 0 && accuracy <= 1)) throw new RangeError(`The accuracy must lie from 0 to 1, not at ${accuracy}.`);
  if (variant === 'amg')
    return {
      references: tree.references((level, node) => !tree.isFixed(level, node)),
      space: algebraicLevels(arena, tree, steps),
    };
  const regular = (): Place[] => tree.references((level, node) => tree.isRegular(level, node));
  if (variant === 'bpx') return { references: regular(), space: bpx(arena, tree) };
  if (variant !== 'dd') throw new RangeError(`There is no variant ${variant}. Choose bpx, amg or dd.`);
  tree.balance();
  const references = regular();
  tree.balance();
  if (rectangles && accuracy > 0) growRectangles(tree, accuracy);
  return { references, space: localRefinement(arena, tree, accuracy) };
}

function inspected({ nodes, inverse, matrix, solvers = [] }: Space, referenceOf: readonly number[]): FictitiousSpace {
  const arena = new Arena();
  const nearest = (): number[] => {
    const places = nodes.map(placeOf);
    return places.map(([i, j]) => {
      const distances = referenceOf.map((node) => Math.hypot(places[node][0] - i, places[node][1] - j));
      return distances.reduce((best, distance, k) => (distance < distances[best] ? k : best), 0);
    });
  };
  return {
    matrix: arena.own(matrix()),
    inverse,
    restriction: arena.own(
      sparse(referenceOf.length, nodes.length, (visit) => referenceOf.forEach((node, k) => visit(k, node, 1))),
    ),
    // The search compares all pairs, so it waits until it is asked for.
    get extension() {
      const sources = nearest();
      return arena.own(
        sparse(nodes.length, referenceOf.length, (visit) => sources.forEach((k, node) => visit(node, k, 1))),
      );
    },
    levels: solvers.map((solver) => ({ matrix: arena.own(fivePoint(numbered(solver.hats))), inverse: solver.inverse })),
    [Symbol.dispose]: () => arena[Symbol.dispose](),
  };
}
