import { diagonalOf, reverseCuthillMcKee, type SparseMatrix } from '@oseen/linalg';

/**
 * An order, as order[new] = old, that takes the blocks in turn with a small bandwidth in each. Without sizes, the rows
 * with a zero diagonal form a second block. The whole graph is ordered at once, since a zero block has none of its own.
 */
export function blockOrder(matrix: SparseMatrix, sizes?: readonly number[]): Int32Array {
  const blockOf = sizes
    ? blocksFromSizes(sizes, matrix.rows)
    : diagonalOf(matrix).map((entry) => (entry === 0 ? 1 : 0));
  const banded = reverseCuthillMcKee(matrix.pattern);
  const order = new Int32Array(matrix.rows);
  for (let block = 0, next = 0; next < order.length; block++) {
    for (const unknown of banded) if (blockOf[unknown] === block) order[next++] = unknown;
  }
  return order;
}

function blocksFromSizes(sizes: readonly number[], rows: number): Int32Array {
  const blockOf = new Int32Array(rows);
  let end = 0;
  sizes.forEach((size, block) => blockOf.fill(block, end, (end += size)));
  if (end !== rows || sizes.some((size) => size >>> 0 !== size)) {
    throw new RangeError(`The block sizes ${sizes.join(', ')} must be whole numbers that add up to ${rows} rows.`);
  }
  return blockOf;
}
