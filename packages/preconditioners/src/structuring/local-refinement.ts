import type { Arena } from '@oseen/kernels';
import { cholesky, estimateSpectrum } from '@oseen/linalg';
import { connectedPieces, sideBySide } from '@oseen/linalg/internal';
import { chebyshev, chebyshevError } from './chebyshev.js';
import { fastPoisson, fastPoissonWork } from './fast-poisson.js';
import { fivePoint, numbered, type TreeSpace } from './fictitious-space.js';
import { hatsOf, levelSweep, type LevelSolver } from './hats.js';
import { keyOf, placeOf, type Quadtree } from './quadtree.js';

/** The multiply-adds of a Chebyshev step for each node: a product, and two sums of vectors. */
const STEP_WORK = 7;
/** A part that would grow more than this is left alone: a far finer tree than mesh spoils the point values. */
const LARGEST_GROWTH = 2;
/** No eigenvalue of the five-point Laplacian exceeds this. */
const HIGHEST = 8;

/** The connected pieces of some nodes or cells of one level. */
function piecesOf(keys: readonly number[]): number[][] {
  using graph = fivePoint(numbered(keys));
  const { piece, count } = connectedPieces(graph.pattern);
  const pieces = Array.from({ length: count }, (): number[] => []);
  keys.forEach((key, k) => pieces[piece[k]].push(key));
  return pieces;
}

interface Rectangle {
  readonly rows: number;
  readonly columns: number;
  /** Row by row. */
  keys(): number[];
}

function boundingRectangle(keys: readonly number[]): Rectangle {
  const places = keys.map(placeOf);
  const [[i, j], [lastI, lastJ]] = [Math.min, Math.max].map((end) =>
    places.reduce((a, b) => [end(a[0], b[0]), end(a[1], b[1])]),
  );
  const [rows, columns] = [lastI + 1 - i, lastJ + 1 - j];
  return {
    rows,
    columns,
    keys: () => Array.from({ length: rows * columns }, (_, k) => keyOf(i + Math.floor(k / columns), j + (k % columns))),
  };
}

/** n = ceil(log(eps / 2) / log q), with eps = delta / (2 + delta). */
function stepsFor(lowest: number, accuracy: number): number {
  const root = Math.sqrt(lowest / HIGHEST);
  return Math.ceil(Math.log(accuracy / (2 + accuracy) / 2) / Math.log((1 - root) / (1 + root)));
}

/** Lanczos comes from above, so a tenth is taken off. The constant is near the lowest mode of each piece. */
function lowestEigenvalue(hats: readonly number[]): number {
  using A = fivePoint(numbered(hats));
  return 0.9 * estimateSpectrum(A, { start: new Float64Array(A.rows).fill(1), tolerance: 0.05 }).lowest;
}

const fastIsCheaper = (hats: readonly number[], { rows, columns }: Rectangle, accuracy: number): boolean =>
  rows * columns * fastPoissonWork(rows) < hats.length * STEP_WORK * stepsFor(lowestEigenvalue(hats), accuracy);

/** From the finest level on, fills up the bounding rectangle of each part of Omega_l whose solve that makes cheaper. */
export function growRectangles(tree: Quadtree, accuracy: number): void {
  for (let level = tree.depth; level > 1; level--) {
    for (const hats of piecesOf(hatsOf(tree, level))) {
      const rectangle = boundingRectangle(hats);
      const size = rectangle.rows * rectangle.columns;
      if (size === hats.length || size > LARGEST_GROWTH * hats.length || !fastIsCheaper(hats, rectangle, accuracy))
        continue;
      const nodes = rectangle.keys();
      if (nodes.some((node) => tree.isFixed(level, node))) continue;
      for (const [i, j] of nodes.map(placeOf)) tree.refine(level - 1, keyOf(i >> 1, j >> 1));
    }
    tree.balance(level - 1, level - 1);
  }
}

/** (I - p(A)) A^-1 with p = (1 + T_n(y)) / (1 + T_n(y(0))), which lies between A^-1 / (1 + accuracy) and A^-1. */
function inexactSolver(arena: Arena, hats: readonly number[], accuracy: number): LevelSolver {
  const interval = [lowestEigenvalue(hats), HIGHEST] as const;
  const steps = stepsFor(interval[0], accuracy);
  const factor = 1 / (1 + chebyshevError(interval, steps));
  const inverse = chebyshev(arena, arena.own(fivePoint(numbered(hats))), { interval, steps, factor });
  return { hats, inverse, work: hats.length * STEP_WORK * steps };
}

function exactSolver(arena: Arena, hats: readonly number[]): LevelSolver {
  const inverse = arena.own(cholesky(arena.own(fivePoint(numbered(hats)))));
  return { hats, inverse, work: 2 * inverse.entries };
}

/** Rectangles by the sine transform, unless Chebyshev's iteration is allowed and cheaper, and all the rest together. */
function levelSolver(arena: Arena, hats: readonly number[], accuracy: number): LevelSolver {
  const parts: LevelSolver[] = [];
  const rest = piecesOf(hats).flatMap((piece) => {
    const rectangle = boundingRectangle(piece);
    const { rows, columns } = rectangle;
    if (rows * columns > piece.length || rows === 1 || (accuracy > 0 && !fastIsCheaper(piece, rectangle, accuracy)))
      return piece;
    parts.push({
      hats: rectangle.keys(),
      inverse: arena.own(fastPoisson(rows, columns)),
      work: piece.length * fastPoissonWork(rows),
    });
    return [];
  });
  if (rest.length > 0) parts.push(accuracy > 0 ? inexactSolver(arena, rest, accuracy) : exactSolver(arena, rest));
  return {
    hats: parts.flatMap((part) => part.hats),
    inverse: arena.own(sideBySide(parts.map(({ inverse }) => inverse))),
    work: parts.reduce((sum, { work }) => sum + work, 0),
  };
}

/** The last level that covers the square is solved exactly, and each finer one on its own part, to `accuracy`. */
export function localRefinement(
  arena: Arena,
  tree: Quadtree,
  accuracy: number,
): TreeSpace & { solvers: LevelSolver[] } {
  const first = tree.split.findLastIndex(({ size }, level) => size === 4 ** level) + 1;
  const solvers = Array.from({ length: tree.depth + 1 - first }, (_, k) =>
    levelSolver(arena, hatsOf(tree, first + k), k === 0 ? 0 : accuracy),
  );
  return { ...levelSweep(arena, tree, solvers), solvers };
}
