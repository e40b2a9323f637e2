import type { Graph } from '../sparse/pattern.js';

/** The shape of the Cholesky factor of an undirected graph. Columns are numbered as they are eliminated. */
export interface EliminationTree {
  /** order[column] = vertex */
  readonly order: Int32Array;
  /** The first row below the diagonal, or -1. */
  readonly parent: Int32Array;
  /** The entries of each column, with its diagonal. */
  readonly counts: Int32Array;
}

/** Takes nearly linear time in the graph's size, however large the factor is. */
export function eliminationTree(graph: Graph, order: Int32Array): EliminationTree {
  const position = inversePermutation(order, graph.rows);
  const parent = parents(graph, order, position);
  return { order, parent, counts: columnCounts(graph, order, position, parent) };
}

export function inversePermutation(order: Int32Array, n = order.length): Int32Array {
  const position = new Int32Array(n).fill(-1);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  if (order.length === n && !position.includes(-1)) return position;
  throw new RangeError(`An ordering must list each of 0 to ${n - 1} once.`);
}

/** Children before parents, and each subtree in one piece. Every parent must have a higher number than its children. */
export function postorder(parent: Int32Array): Int32Array {
  const n = parent.length;
  const size = new Int32Array(n).fill(1);
  for (let j = 0; j < n; j++) if (parent[j] >= 0) size[parent[j]] += size[j];
  const order = new Int32Array(n);
  const freeEnd = new Int32Array(n + 1);
  freeEnd[0] = n;
  for (let j = n - 1; j >= 0; j--) {
    order[(freeEnd[j + 1] = freeEnd[parent[j] + 1] - 1)] = j;
    freeEnd[parent[j] + 1] -= size[j];
  }
  return order;
}

/** Liu (1986), with path compression. */
function parents({ rows, rowStart, columnIndex }: Graph, order: Int32Array, position: Int32Array): Int32Array {
  const parent = new Int32Array(rows).fill(-1);
  const shortcut = new Int32Array(rows).fill(rows);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[order[i]], end = rowStart[order[i] + 1]; k < end; k++) {
      for (let j = position[columnIndex[k]]; j < i;) {
        const above = shortcut[j];
        shortcut[j] = i;
        if (above === rows) parent[j] = i;
        j = above;
      }
    }
  }
  return parent;
}

/**
 * After Gilbert, Ng and Peyton (1994). Row i of the factor is the union of the tree's paths from i's neighbours up to i.
 * With +1 at each neighbour, -1 where two successive ones meet and -1 above i, a subtree sums to 1 if its root is in
 * that row, and else to 0.
 */
function columnCounts(graph: Graph, order: Int32Array, position: Int32Array, parent: Int32Array): Int32Array {
  const { rows, rowStart, columnIndex } = graph;
  const counts = new Int32Array(rows);
  const latestInRow = new Int32Array(rows).fill(-1);
  const towardsOpen = counts.map((_, j) => j);
  const visits = postorder(parent);
  for (let visit = 0; visit < rows; visit++) {
    const j = visits[visit];
    if (latestInRow[j] < 0) counts[j]++;
    for (let k = rowStart[order[j]], end = rowStart[order[j] + 1]; k < end; k++) {
      const i = position[columnIndex[k]];
      if (i < j) continue;
      counts[j]++;
      let meeting = latestInRow[i];
      latestInRow[i] = j;
      if (meeting < 0) continue;
      while (towardsOpen[meeting] !== meeting) meeting = towardsOpen[meeting] = towardsOpen[towardsOpen[meeting]];
      counts[meeting]--;
    }
    if (parent[j] >= 0) counts[(towardsOpen[j] = parent[j])] += counts[j] - 1;
  }
  return counts;
}
