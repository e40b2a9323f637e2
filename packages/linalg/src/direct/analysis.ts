import { fillReducingTree } from '../ordering/automatic.js';
import { eliminationTree } from '../ordering/elimination-tree.js';
import { undirected } from '../ordering/graph.js';
import type { Graph } from '../sparse/pattern.js';
import { assemblyTree, type AssemblyTree } from './assembly-tree.js';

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
