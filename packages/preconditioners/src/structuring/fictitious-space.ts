import { toCsr, type EntryVisitor, type Operator, type SparseMatrix } from '@oseen/linalg';
import { EAST, NORTH } from './quadtree.js';

/** Functions on a quadtree, with a preconditioner of their Laplacian. */
export interface TreeSpace {
  /** Each unknown's node, as its key on the finest level. */
  readonly nodes: readonly number[];
  /** B^-1 */
  readonly inverse: Operator;
  /** Its multiply-adds. */
  readonly work: number;
  /** The Laplacian A, which the caller owns. */
  matrix(): SparseMatrix;
}

export const sparse = (rows: number, columns: number, forEachEntry: (visit: EntryVisitor) => void): SparseMatrix =>
  toCsr({ rows, columns, forEachEntry });

export const numbered = (keys: Iterable<number>): Map<number, number> =>
  new Map(Array.from(new Set(keys), (key, k) => [key, k]));

/**
 * Visits a cell's matrix by the keys of its nodes: the Laplacian of its four sides, each of weight 1/2. That is also the
 * P1 matrix of its two triangles. `size` is the length of a side in keys.
 */
export function cellLaplacian(cell: number, size: number, visit: EntryVisitor): void {
  const around = [cell, cell + size * EAST, cell + size * (EAST + NORTH), cell + size * NORTH];
  around.forEach((node, k) => {
    visit(node, node, 1);
    visit(node, around[(k + 1) % 4], -0.5);
    visit(node, around[(k + 3) % 4], -0.5);
  });
}

/** The five-point Laplacian among some nodes of one level. */
export const fivePoint = (index: ReadonlyMap<number, number>): SparseMatrix =>
  sparse(index.size, index.size, (visit) =>
    index.forEach((row, node) => {
      for (const step of [0, EAST, -EAST, NORTH, -NORTH]) {
        const column = index.get(node + step);
        if (column !== undefined) visit(row, column, step === 0 ? 4 : -1);
      }
    }),
  );
