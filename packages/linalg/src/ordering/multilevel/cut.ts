import { totalWeight, type WeightedGraph } from '../graph.js';
import type { Refinement } from './bisection.js';
import { GainQueue } from './gain-queue.js';

const MAX_PASSES = 8;
/** A side may miss its weight by this share. */
const SLACK = 0.005;

/** How much lighter the cut gets if a vertex leaves its group for another one. */
export function gainOf(graph: WeightedGraph, group: ArrayLike<number>, v: number, to: number): number {
  let gain = 0;
  for (let k = graph.rowStart[v], end = graph.rowStart[v + 1]; k < end; k++) {
    const other = group[graph.columnIndex[k]];
    gain += other === to ? graph.edgeWeight[k] : other === group[v] ? -graph.edgeWeight[k] : 0;
  }
  return gain;
}

/**
 * Lightens the edges between two sides, of which side 1 is to have `share` of the weight, after Fiduccia and Mattheyses
 * (1982). A pass takes the best vertex from whichever side is too heavy, through losses, and then goes back to the best
 * state that it saw.
 */
export function cutRefinement(capacity: number, share: number): Refinement {
  const queues = [new GainQueue(capacity), new GainQueue(capacity)];
  return (graph, side) => {
    const { rows, rowStart, columnIndex, vertexWeight, edgeWeight } = graph;
    const total = totalWeight(graph);
    let [surplus, cut, slack] = [-share * total, 0, SLACK * share * total];
    const border = new Set<number>();
    for (let v = 0; v < rows; v++) {
      surplus += side[v] * vertexWeight[v];
      slack = Math.max(slack, vertexWeight[v] / 2);
      for (let k = rowStart[v]; k < rowStart[v + 1]; k++) {
        if (side[columnIndex[k]] === side[v]) continue;
        cut += edgeWeight[k] / 2;
        border.add(v);
      }
    }
    // A miss of the balance by some share costs several times that share of the cut.
    const cost = (): number => (cut + 1) * (1 + (8 * Math.max(0, Math.abs(surplus) - slack)) / total);
    const flip = (v: number): void => {
      cut -= gainOf(graph, side, v, 1 - side[v]);
      side[v] ^= 1;
      surplus += side[v] ? vertexWeight[v] : -vertexWeight[v];
    };

    for (let pass = 0, kept = 1; pass < MAX_PASSES && kept > 0; pass++) {
      for (const queue of queues) queue.size = 0;
      for (const v of border) queues[side[v]].insert(v, gainOf(graph, side, v, 1 - side[v]));
      const moved = new Set<number>();
      let lowest = cost();
      kept = 0;
      for (const patience = Math.min(300, 20 + border.size); moved.size < kept + patience;) {
        const queue = queues[Number(surplus > 0)];
        if (queue.size === 0) break;
        const v = queue.takeBest();
        flip(v);
        moved.add(v);
        for (let k = rowStart[v]; k < rowStart[v + 1]; k++) {
          const other = columnIndex[k];
          if (!moved.has(other)) queues[side[other]].set(other, gainOf(graph, side, other, 1 - side[other]));
        }
        if (cost() < lowest) [lowest, kept] = [cost(), moved.size];
      }
      [...moved].forEach((v, step) => {
        if (step >= kept) flip(v);
        else for (let k = rowStart[v]; k < rowStart[v + 1]; k++) border.add(columnIndex[k]).add(v);
      });
    }
    return cost();
  };
}
