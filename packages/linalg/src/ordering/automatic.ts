import type { Graph } from '../sparse/pattern.js';
import { eliminationTree, type EliminationTree } from './elimination-tree.js';
import { eliminateGreedily } from './minimum-degree.js';
import { dissect } from './nested-dissection.js';
import { reduce } from './reduction.js';

/** With fewer operations than this for each edge, a few factorisations would not pay for finding separators. */
const DISSECTION_FLOPS = 10_000;

const flopsOf = ({ counts }: EliminationTree): number => counts.reduce((sum, count) => sum + count ** 2, 0);

/** The elimination tree of an undirected graph: by minimum degree, or by nested dissection where that is better. */
export function fillReducingTree(whole: Graph): EliminationTree {
  const { graph, expand } = reduce(whole);
  const greedy = eliminationTree(whole, expand(eliminateGreedily(graph)));
  if (flopsOf(greedy) <= DISSECTION_FLOPS * graph.columnIndex.length) return greedy;
  const dissected = eliminationTree(whole, expand(dissect(graph)));
  return flopsOf(dissected) < flopsOf(greedy) ? dissected : greedy;
}
