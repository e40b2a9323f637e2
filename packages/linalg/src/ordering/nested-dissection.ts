import type { Graph } from '../sparse/pattern.js';
import { contract, type WeightedGraph } from './graph.js';
import { eliminateGreedily } from './minimum-degree.js';
import { bisect } from './multilevel/bisection.js';
import { SEPARATOR, separatorRefinement } from './multilevel/separator.js';
import { orderReduced } from './reduction.js';

/** Minimum degree does as well on parts of this size, in less time. */
const LEAF_VERTICES = 200;
const MAX_DEPTH = 40;

/**
 * A fill-reducing ordering, as order[new] = old: nested dissection (George, 1973) with multilevel separators.
 * It takes longer than minimum degree, and leaves far less fill in large compact meshes.
 */
export function nestedDissection(pattern: Graph): Int32Array {
  return orderReduced(pattern, dissect);
}

/** Separators only decide the stage of each vertex. Minimum degree orders within stages, and sees the whole graph. */
export function dissect(whole: WeightedGraph): Int32Array {
  const stage = new Int32Array(whole.rows);
  const refine = separatorRefinement(whole.rows);
  const split = (graph: WeightedGraph, names: Int32Array, levelsLeft: number): void => {
    if (graph.rows <= LEAF_VERTICES || levelsLeft === 0) return;
    const side = bisect(graph, refine);
    if (!side.includes(0) || !side.includes(1)) return;
    for (let v = 0; v < graph.rows; v++) if (side[v] === SEPARATOR) stage[names[v]] = levelsLeft;
    for (const half of [0, 1]) {
      const [group, halfNames] = [new Int32Array(graph.rows).fill(-1), new Int32Array(graph.rows)];
      let count = 0;
      for (let v = 0; v < graph.rows; v++) if (side[v] === half) halfNames[(group[v] = count++)] = names[v];
      split(contract(graph, group, count), halfNames, levelsLeft - 1);
    }
  };
  split(
    whole,
    stage.map((_, v) => v),
    MAX_DEPTH,
  );
  return eliminateGreedily(whole, stage);
}
