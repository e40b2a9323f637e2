import { totalWeight, type WeightedGraph } from '../graph.js';
import { scramble } from '../scramble.js';
import { coarsen } from './coarsening.js';

/** Improves a division of a graph in place, and returns its cost. Sides 0 and 1 are the halves; it may add others. */
export type Refinement = (graph: WeightedGraph, side: Uint8Array) => number;

const COARSEST_VERTICES = 100;
const COARSEST_TRIALS = 4;
/** From this fraction of the vertices down, everything is tried several times: it is cheap, and decides the most. */
const RETRIED_FRACTION = 1 / 30;
const RETRIES = 4;

interface Division {
  readonly side: Uint8Array;
  readonly cost: number;
}

/**
 * The side of each vertex, by the multilevel scheme of Karypis and Kumar (1998): coarsen the graph, divide the
 * coarsest, and refine the division on the way back. What a good division is, is up to `refine`; side 1 starts
 * with `share` of the weight.
 */
export function bisect(whole: WeightedGraph, refine: Refinement, share = 0.5): Uint8Array {
  const weightLimit = (1.5 * totalWeight(whole)) / COARSEST_VERTICES;
  let seed = 0;

  const divide = (graph: WeightedGraph, retryBelow: number): Division => {
    if (graph.rows > COARSEST_VERTICES) {
      if (graph.rows < retryBelow) return bestOf(RETRIES, () => divide(graph, 0));
      const { coarse, group } = coarsen(graph, weightLimit, (seed += graph.rows));
      if (coarse.rows < 0.9 * graph.rows) {
        const side = interpolate(divide(coarse, retryBelow).side, group);
        return { side, cost: refine(graph, side) };
      }
    }
    return bestOf(COARSEST_TRIALS, () => {
      const side = growSide(graph, share, (scramble(seed++) >>> 1) % graph.rows);
      return { side, cost: refine(graph, side) };
    });
  };
  return divide(whole, RETRIED_FRACTION * whole.rows).side;
}

function bestOf(trials: number, attempt: () => Division): Division {
  return Array.from({ length: trials }, attempt).reduce((best, other) => (other.cost < best.cost ? other : best));
}

function interpolate(coarseSide: Uint8Array, group: Int32Array): Uint8Array {
  const side = new Uint8Array(group.length);
  for (let v = 0; v < group.length; v++) side[v] = coarseSide[group[v]];
  return side;
}

/** Side 1 grows breadth first from `root` to its share of the weight, and jumps where a component runs out. */
function growSide(graph: WeightedGraph, share: number, root: number): Uint8Array {
  const { rows, rowStart, columnIndex, vertexWeight } = graph;
  const side = new Uint8Array(rows);
  const reached = new Uint8Array(rows);
  const queue: number[] = [];
  for (let next = 0, missing = share * totalWeight(graph); missing > 0; next++) {
    if (next === queue.length) {
      while (reached[root]) root = (root + 1) % rows;
      reached[root] = 1;
      queue.push(root);
    }
    const v = queue[next];
    side[v] = 1;
    missing -= vertexWeight[v];
    for (let k = rowStart[v]; k < rowStart[v + 1]; k++) {
      if (!reached[columnIndex[k]]) queue.push(columnIndex[k]);
      reached[columnIndex[k]] = 1;
    }
  }
  return side;
}
