import type { Graph } from '../sparse/pattern.js';
import type { WeightedGraph } from './graph.js';
import { QuotientGraph } from './quotient-graph.js';
import { orderReduced } from './reduction.js';

/**
 * A fill-reducing ordering, as order[new] = old: the approximate minimum degree method of Amestoy, Davis and
 * Duff (1996), choosing by the approximate mean fill of Rothberg and Eisenstat (1998). It is quick, and
 * hard to beat on small or slender graphs.
 */
export function minimumDegree(pattern: Graph): Int32Array {
  return orderReduced(pattern, (graph) => eliminateGreedily(graph));
}

/** Minimum degree under a constraint: all vertices of one stage come before any of the next (Liu, 1989). */
export function eliminateGreedily(graph: WeightedGraph, stage: Int32Array = new Int32Array(graph.rows)): Int32Array {
  const quotient = new QuotientGraph(graph, stage);
  const queue = new BucketQueue(graph.rows, 2 * quotient.totalWeight);
  const lastStage = stage.reduce((a, b) => Math.max(a, b), 0);
  for (let current = 0; current <= lastStage; current++) {
    for (let v = graph.rows - 1; v >= 0; v--) {
      if (stage[v] === current && quotient.isVariable(v)) queue.insert(v, quotient.score(v));
    }
    for (let pivot; (pivot = queue.takeLowest()) >= 0;) {
      const neighbors = quotient.eliminate(pivot);
      for (let k = 0; k < neighbors.length; k++) {
        const v = neighbors[k];
        if (stage[v] !== current) continue;
        queue.remove(v);
        if (quotient.isVariable(v)) queue.insert(v, quotient.score(v));
      }
    }
  }
  return quotient.order;
}

/** Items with small whole keys. Among equal keys, the latest comes out first. */
class BucketQueue {
  /** Doubly linked lists. The head of the list for a key is the extra item `items + key`. */
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private lowest = 0;
  private count = 0;

  constructor(
    private readonly items: number,
    largestKey: number,
  ) {
    this.next = new Int32Array(items + largestKey + 1).fill(-1);
    this.previous = new Int32Array(items);
  }

  insert(item: number, key: number): void {
    const head = this.items + key;
    const first = (this.next[item] = this.next[head]);
    if (first >= 0) this.previous[first] = item;
    this.previous[item] = head;
    this.next[head] = item;
    this.lowest = Math.min(this.lowest, key);
    this.count++;
  }

  remove(item: number): void {
    const following = (this.next[this.previous[item]] = this.next[item]);
    if (following >= 0) this.previous[following] = this.previous[item];
    this.count--;
  }

  /** Or -1, if there is none. */
  takeLowest(): number {
    if (this.count === 0) return -1;
    while (this.next[this.items + this.lowest] < 0) this.lowest++;
    const item = this.next[this.items + this.lowest];
    this.remove(item);
    return item;
  }
}
