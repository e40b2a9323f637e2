import type { Graph } from '../sparse/pattern.js';
import { eliminationTree, type EliminationTree } from './elimination-tree.js';
import { eliminateGreedily } from './minimum-degree.js';
import { reduce } from './reduction.js';

/** The elimination tree of an undirected graph, in a fill-reducing order. */
export function fillReducingTree(whole: Graph): EliminationTree {
  const { graph, expand } = reduce(whole);
  return eliminationTree(whole, expand(eliminateGreedily(graph)));
}
