import { contract, type WeightedGraph } from '../graph.js';
import { scramble } from '../scramble.js';

/** Vertices are shuffled only within runs of this length, which keeps memory accesses close together. */
const SHUFFLED_RUN = 1024;

export interface Coarsening {
  readonly coarse: WeightedGraph;
  /** The coarse vertex that each fine one is part of. */
  readonly group: Int32Array;
}

/** Pairs each vertex with the free neighbour across its heaviest edge, unless they would weigh over `weightLimit`. */
export function coarsen(graph: WeightedGraph, weightLimit: number, seed: number): Coarsening {
  const { rows, rowStart, columnIndex, vertexWeight, edgeWeight } = graph;
  const visits = new Int32Array(rows);
  for (let v = 0; v < rows; v++) {
    const other = v - ((scramble(seed + v) >>> 1) % (1 + (v % SHUFFLED_RUN)));
    visits[v] = visits[other];
    visits[other] = v;
  }

  const mate = new Int32Array(rows).fill(-1);
  let loner = -1;
  for (let visit = 0; visit < rows; visit++) {
    const v = visits[visit];
    if (mate[v] >= 0) continue;
    const room = weightLimit - vertexWeight[v];
    let best = v;
    for (let k = rowStart[v], end = rowStart[v + 1], heaviest = 0; k < end; k++) {
      const other = columnIndex[k];
      if (edgeWeight[k] <= heaviest || mate[other] >= 0 || vertexWeight[other] > room) continue;
      best = other;
      heaviest = edgeWeight[k];
    }
    // Vertices without neighbours pair up with each other, or they would keep the graph from shrinking.
    if (rowStart[v] === rowStart[v + 1]) {
      if (loner >= 0 && vertexWeight[loner] <= room) best = loner;
      loner = best === v ? v : -1;
    }
    mate[v] = best;
    mate[best] = v;
  }

  const group = new Int32Array(rows);
  let groups = 0;
  for (let v = 0; v < rows; v++) group[v] = mate[v] < v ? group[mate[v]] : groups++;
  return { coarse: contract(graph, group, groups), group };
}
