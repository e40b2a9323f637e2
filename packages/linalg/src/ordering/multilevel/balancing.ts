import { totalWeight, type WeightedGraph } from '../graph.js';
import { gainOf } from './cut.js';
import { GainQueue } from './gain-queue.js';

/** How many vertices are searched for a way around one that is to move. */
const DETOUR = 400;

/**
 * Hands vertices from parts that exceed the mean weight by more than `imbalance` to light ones, along chains of
 * neighbouring parts. No move splits a part, so a graph that is nearly a tree may stay out of balance.
 */
export function balance(graph: WeightedGraph, part: Int32Array, parts: number, imbalance: number): void {
  const { rows, rowStart, columnIndex, vertexWeight } = graph;
  const mean = totalWeight(graph) / parts;
  const limit = Math.max(Math.ceil(mean), (1 + imbalance) * mean);
  const weights = new Float64Array(parts);
  const members = Array.from({ length: parts }, () => new Set<number>());
  part.forEach((p, v) => {
    weights[p] += vertexWeight[v];
    members[p].add(v);
  });
  const neighbors = (v: number): Int32Array => columnIndex.subarray(rowStart[v], rowStart[v + 1]);
  const queue = new GainQueue(rows);
  const stuck = new Set<number>();

  function canLeave(v: number): boolean {
    const [first, ...others] = neighbors(v).filter((other) => part[other] === part[v]);
    if (first === undefined) return false;
    const [reached, missing] = [new Set([first]), new Set(others)];
    for (const at of reached) {
      if (missing.size === 0 || reached.size > DETOUR) break;
      for (const next of neighbors(at)) {
        if (next === v || part[next] !== part[v]) continue;
        reached.add(next);
        missing.delete(next);
      }
    }
    return missing.size === 0;
  }

  /** Returns the weight that moved, which is `amount` at most. */
  function hand(from: number, to: number, amount: number): number {
    const offer = (v: number): void => queue.set(v, gainOf(graph, part, v, to));
    queue.size = 0;
    for (const v of members[from]) if (neighbors(v).some((other) => part[other] === to)) offer(v);
    let moved = 0;
    while (queue.size > 0 && moved < amount) {
      const v = queue.takeBest();
      if (moved + vertexWeight[v] > amount || !canLeave(v)) continue;
      members[from].delete(v);
      members[(part[v] = to)].add(v);
      moved += vertexWeight[v];
      for (const other of neighbors(v)) if (part[other] === from) offer(other);
    }
    weights[from] -= moved;
    weights[to] += moved;
    return moved;
  }

  /** The shortest chain of parts from a light one back to `heavy`. */
  function chainTo(heavy: number): number[] | undefined {
    const chains = new Map([[heavy, [heavy]]]);
    for (const [p, chain] of chains) {
      if (weights[p] < mean) return chain;
      for (const v of members[p]) {
        for (let k = rowStart[v]; k < rowStart[v + 1]; k++) {
          const next = part[columnIndex[k]];
          if (!chains.has(next) && !stuck.has(p * parts + next)) chains.set(next, [next, ...chain]);
        }
      }
    }
    return undefined;
  }

  for (let heavy = 0; heavy < parts; heavy++) {
    for (let chain; weights[heavy] > limit && (chain = chainTo(heavy));) {
      // From the light end, so that no part on the way grows.
      let amount = Math.min(Math.ceil(weights[heavy] - mean), Math.floor(limit - weights[chain[0]]));
      for (let k = 1; k < chain.length && amount > 0; k++) {
        amount = hand(chain[k], chain[k - 1], amount);
        if (amount === 0) stuck.add(chain[k] * parts + chain[k - 1]);
      }
    }
  }
}
