import type { Graph } from '../sparse/pattern.js';
import { contract, degreeOf, undirected, type WeightedGraph } from './graph.js';
import { scramble } from './scramble.js';

export interface Reduction {
  readonly graph: WeightedGraph;
  /** From an order of the reduced graph to one of the whole. */
  expand(order: Int32Array): Int32Array;
}

export function orderReduced(pattern: Graph, ordering: (graph: WeightedGraph) => Int32Array): Int32Array {
  const { graph, expand } = reduce(undirected(pattern));
  return expand(ordering(graph));
}

/**
 * The smaller graph that a fill-reducing ordering needs to see. Vertices with the same neighbours, such as the
 * components at one node, become one (Ashcraft, 1995). Dense rows are left out, and ordered last.
 */
export function reduce(whole: Graph): Reduction {
  const { rows, rowStart, columnIndex } = whole;
  const denseDegree = Math.max(10 * Math.sqrt(rows), (10 * rowStart[rows]) / rows);
  const hash = new Int32Array(rows);
  for (let v = 0; v < rows; v++) {
    let sum = scramble(v);
    for (let k = rowStart[v]; k < rowStart[v + 1]; k++) sum = (sum + scramble(columnIndex[k])) | 0;
    hash[v] = sum;
  }

  // Twins are neighbours. Two vertices that only share a hash are merged too, which can cost fill but nothing else.
  const group = new Int32Array(rows).fill(-1);
  const members = new Int32Array(rows);
  const memberStart = new Int32Array(rows + 1);
  let groups = 0;
  let placed = 0;
  for (let v = 0, last = rows; v < rows; v++) {
    if (group[v] >= 0) continue;
    if (degreeOf(whole, v) > denseDegree) {
      members[--last] = v;
      continue;
    }
    group[(members[placed++] = v)] = groups;
    for (let k = rowStart[v]; k < rowStart[v + 1]; k++) {
      const other = columnIndex[k];
      if (hash[other] !== hash[v] || group[other] >= 0 || degreeOf(whole, other) !== degreeOf(whole, v)) continue;
      group[(members[placed++] = other)] = groups;
    }
    memberStart[++groups] = placed;
  }

  return {
    graph: contract(whole, group, groups),
    expand(order) {
      const expanded = members.slice();
      let count = 0;
      for (const g of order) for (let k = memberStart[g]; k < memberStart[g + 1]; k++) expanded[count++] = members[k];
      return expanded;
    },
  };
}
