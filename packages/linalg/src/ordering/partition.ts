import type { Graph } from '../sparse/pattern.js';
import { connectedPieces, contract, totalWeight, undirected, type WeightedGraph } from './graph.js';
import { balance } from './multilevel/balancing.js';
import { bisect } from './multilevel/bisection.js';
import { cutRefinement } from './multilevel/cut.js';

/** The options of `partition`. */
export interface PartitionOptions {
  /** The share by which a part may exceed the mean size. Default 0.03. */
  readonly imbalance?: number;
  /** How much each vertex counts towards the size of its part: 1 or more. Default 1. */
  readonly weights?: Int32Array;
}

/**
 * The part of each vertex, for parts of nearly equal size with few edges between them, by recursive multilevel bisection
 * (Karypis and Kumar, SIAM J. Sci. Comput. 20, 1998). No part is empty, and in a connected graph each is connected,
 * which comes before balance. It takes the pattern of any square matrix, and gives the same result every time.
 */
export function partition(pattern: Graph, parts: number, options: PartitionOptions = {}): Int32Array {
  const [{ rows }, { imbalance = 0.03, weights }] = [pattern, options];
  if (!(Number.isInteger(parts) && parts >= 1 && parts <= Math.max(1, rows)))
    throw new RangeError(`A graph of ${rows} vertices cannot be cut into ${parts} parts.`);
  if (!(imbalance >= 0)) throw new RangeError(`The imbalance must be zero or more, not ${imbalance}.`);
  if (weights && (weights.length !== rows || weights.some((weight) => weight < 1)))
    throw new RangeError(`Each of the ${rows} vertices needs a weight of 1 or more.`);
  const part = new Int32Array(rows);
  if (parts === 1) return part;

  const split = (graph: WeightedGraph, names: Int32Array, first: number, count: number): void => {
    if (count === 1) return names.forEach((name) => (part[name] = first));
    const share = Math.floor(count / 2) / count;
    const side = bisect(graph, cutRefinement(graph.rows, share), share);
    connectSides(graph, side);
    const sizeOfOne = side.reduce((sum, which) => sum + which, 0);
    const [least, most] = [Math.max(1, count - (graph.rows - sizeOfOne)), Math.min(count - 1, sizeOfOne)];
    const weightOfOne = side.reduce((sum, which, v) => sum + which * graph.vertexWeight[v], 0);
    const partsOfOne = Math.max(least, Math.min(most, Math.round((count * weightOfOne) / totalWeight(graph))));
    [count - partsOfOne, partsOfOne].forEach((halfCount, half) => {
      let size = 0;
      const group = Int32Array.from(side, (which) => (which === half ? size++ : -1));
      const halfNames = names.filter((_, v) => side[v] === half);
      split(contract(graph, group, size), halfNames, first + half * (count - partsOfOne), halfCount);
    });
  };
  const vertices = part.map((_, v) => v);
  const whole = contract({ ...joined(undirected(pattern)), vertexWeight: weights }, vertices, rows);
  split(whole, vertices, 0, parts);
  balance(whole, part, parts, imbalance);
  return part;
}

/** Links the pieces of a graph in a chain, each by its first vertex to the last one of the piece before it. */
function joined(graph: Graph): Graph {
  const { piece, count } = connectedPieces(graph);
  if (count === 1) return graph;
  const last = new Int32Array(count);
  piece.forEach((p, v) => (last[p] = v));
  const [rowStart, columnIndex] = [
    new Int32Array(graph.rows + 1),
    new Int32Array(graph.columnIndex.length + count - 1),
  ];
  for (let v = 0, entries = 0, next = 1; v < graph.rows; v++) {
    for (let k = graph.rowStart[v]; k < graph.rowStart[v + 1]; k++) columnIndex[entries++] = graph.columnIndex[k];
    if (piece[v] === next) columnIndex[entries++] = last[next++ - 1];
    rowStart[v + 1] = entries;
  }
  return undirected({ rows: graph.rows, rowStart, columnIndex });
}

/** Each side in turn keeps its largest piece, and gives the rest away. In a connected graph both are then connected. */
function connectSides(graph: Graph, side: Uint8Array): void {
  if (!side.includes(1 - side[0])) side[0] ^= 1;
  for (const half of [0, 1]) {
    const { piece, count } = connectedPieces(graph, side);
    const sizes = new Int32Array(count);
    piece.forEach((p, v) => (sizes[p] += Number(side[v] === half)));
    const largest = sizes.reduce((best, size, p) => (size > sizes[best] ? p : best), 0);
    piece.forEach((p, v) => p !== largest && (side[v] = 1 - half));
  }
}
