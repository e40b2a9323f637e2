import { fillReducingTree } from '../ordering/automatic.js';
import { eliminationTree } from '../ordering/elimination-tree.js';
import { undirected } from '../ordering/graph.js';
import type { Graph, SparsityPattern } from '../sparse/pattern.js';
import type { SparseMatrix } from '../sparse/sparse-matrix.js';
import { assemblyTree, type AssemblyTree } from './assembly-tree.js';
import { transversal } from './transversal.js';

/** Gives order[new] = old, as `minimumDegree` does. */
export type Ordering = (graph: Graph) => Int32Array;

/** All that a factorisation keeps when the values change. It holds nothing on the heap. */
export interface Analysis {
  readonly tree: AssemblyTree;
  /** The rows that go with the tree's order of the columns. */
  readonly rowOrder: Int32Array;
}

/** Orders the pattern of A + A^T, and finds its fronts. */
export function analyse(pattern: Graph, ordering?: Ordering): Analysis {
  const graph = undirected(pattern);
  const tree = assemblyTree(ordering ? eliminationTree(graph, ordering(graph)) : fillReducingTree(graph));
  return { tree, rowOrder: tree.order };
}

/**
 * The analysis expects pivots near the diagonal. A saddle point matrix gets them from fill-in. But if the pattern is
 * far from symmetric and the diagonal has gaps, the rows are first moved so that it has none.
 */
export function analyseUnsymmetric(matrix: SparseMatrix, ordering?: Ordering): Analysis {
  if (!needsMatching(matrix.pattern)) return analyse(matrix.pattern, ordering);
  const { rows, rowStart, columnIndex } = matrix.pattern;
  const rowOf = transversal(matrix);
  const moved = { rows, rowStart: new Int32Array(rows + 1), columnIndex: new Int32Array(columnIndex.length) };
  rowOf.forEach((row, i) => {
    moved.columnIndex.set(columnIndex.subarray(rowStart[row], rowStart[row + 1]), moved.rowStart[i]);
    moved.rowStart[i + 1] = moved.rowStart[i] + rowStart[row + 1] - rowStart[row];
  });
  const { tree } = analyse(moved, ordering);
  return { tree, rowOrder: tree.order.map((column) => rowOf[column]) };
}

/** Whether, in the rows that lack a diagonal entry, most entries lack a mirror image too. */
function needsMatching(pattern: SparsityPattern): boolean {
  const { rows, rowStart, columnIndex } = pattern;
  let surplus = 0;
  for (let i = 0; i < rows; i++) {
    if (pattern.position(i, i) >= 0) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) surplus += pattern.position(columnIndex[k], i) < 0 ? 1 : -1;
  }
  return surplus > 0;
}
