import type { Graph } from '../sparse/pattern.js';
import { degreeOf, undirected } from './graph.js';

/** An undirected graph without loops, each of whose vertices stands for some number of unknowns. */
export interface WeightedGraph extends Graph {
  readonly vertexWeight: Int32Array;
}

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
    graph: contract(whole, group, members, memberStart.subarray(0, groups + 1)),
    expand(order) {
      const expanded = members.slice();
      let count = 0;
      for (const g of order) for (let k = memberStart[g]; k < memberStart[g + 1]; k++) expanded[count++] = members[k];
      return expanded;
    },
  };
}

function scramble(v: number): number {
  const mixed = Math.imul(v + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}

function contract(
  { rowStart, columnIndex }: Graph,
  group: Int32Array,
  members: Int32Array,
  memberStart: Int32Array,
): WeightedGraph {
  const rows = memberStart.length - 1;
  const start = new Int32Array(rows + 1);
  const neighbours = new Int32Array(columnIndex.length);
  const vertexWeight = new Int32Array(rows);
  const lastSeenFrom = new Int32Array(rows).fill(-1);
  let count = 0;
  for (let g = 0; g < rows; g++) {
    lastSeenFrom[g] = g;
    for (let m = memberStart[g]; m < memberStart[g + 1]; m++) {
      for (let k = rowStart[members[m]], end = rowStart[members[m] + 1]; k < end; k++) {
        const other = group[columnIndex[k]];
        if (other < 0 || lastSeenFrom[other] === g) continue;
        lastSeenFrom[other] = g;
        neighbours[count++] = other;
      }
    }
    start[g + 1] = count;
    vertexWeight[g] = memberStart[g + 1] - memberStart[g];
  }
  return { rows, rowStart: start, columnIndex: neighbours.subarray(0, count), vertexWeight };
}
