import type { WeightedGraph } from '../graph.js';
import type { Refinement } from './bisection.js';
import { GainQueue } from './gain-queue.js';

/** The side of the vertices that keep the halves apart. */
export const SEPARATOR = 2;

const LARGEST_SHARE = 0.65;
const MAX_PASSES = 10;
/** A pass gives up after so many moves without a gain. */
const PATIENCE = 1000;

/**
 * Turns a bisection into a vertex separator and thins that, in the manner of Fiduccia and Mattheyses (1982). A move
 * takes a vertex from the separator into one half, and its neighbours in the other half into the separator. Each
 * pass moves one way, best gain first and through losses, and then goes back to the best state it saw.
 */
export function separatorRefinement(capacity: number): Refinement {
  const queue = new GainQueue(capacity);
  /** Within a pass a vertex enters the separator once (v), and leaves it once (~v), at most. */
  const changes = new Int32Array(2 * capacity);
  const members = new Int32Array(capacity);
  let memberCount = 0;
  const weights = new Int32Array(3);

  /** Small separators between equal halves are the best. */
  const cost = (): number => (weights[SEPARATOR] + 1) * (1 / (weights[0] + 1) + 1 / (weights[1] + 1));

  function begin({ rows, rowStart, columnIndex, vertexWeight }: WeightedGraph, side: Uint8Array): void {
    if (!side.includes(SEPARATOR)) {
      for (let v = 0; v < rows; v++) {
        for (let k = rowStart[v]; side[v] === 1 && k < rowStart[v + 1]; k++) {
          if (side[columnIndex[k]] === 0) side[v] = SEPARATOR;
        }
      }
    }
    weights.fill(0);
    memberCount = 0;
    for (let v = 0; v < rows; v++) {
      weights[side[v]] += vertexWeight[v];
      if (side[v] === SEPARATOR) members[memberCount++] = v;
    }
  }

  function pass({ rowStart, columnIndex, vertexWeight }: WeightedGraph, side: Uint8Array, to: number): boolean {
    const from = 1 - to;
    const limit = LARGEST_SHARE * (weights[0] + weights[1] + weights[SEPARATOR]);
    const assign = (v: number, newSide: number): void => {
      weights[side[v]] -= vertexWeight[v];
      weights[(side[v] = newSide)] += vertexWeight[v];
    };
    queue.size = 0;
    for (let m = 0; m < memberCount; m++) {
      const v = members[m];
      let gain = vertexWeight[v];
      for (let k = rowStart[v], end = rowStart[v + 1]; k < end; k++)
        if (side[columnIndex[k]] === from) gain -= vertexWeight[columnIndex[k]];
      queue.insert(v, gain);
    }

    let [changed, kept, lowest] = [0, 0, cost()];
    for (let idle = 0, patience = Math.min(PATIENCE, 3 * memberCount); idle < patience && queue.size > 0; idle++) {
      const v = queue.takeBest();
      if (weights[to] + vertexWeight[v] > limit) break;
      assign(v, to);
      changes[changed++] = ~v;
      for (let k = rowStart[v]; k < rowStart[v + 1]; k++) {
        const pulled = columnIndex[k];
        if (side[pulled] !== from) continue;
        assign((changes[changed++] = pulled), SEPARATOR);
        let gain = vertexWeight[pulled];
        for (let q = rowStart[pulled], end = rowStart[pulled + 1]; q < end; q++) {
          const other = columnIndex[q];
          if (side[other] === from) gain -= vertexWeight[other];
          else if (side[other] === SEPARATOR) queue.raise(other, vertexWeight[pulled]);
        }
        queue.insert(pulled, gain);
      }
      if (cost() < lowest) {
        kept = changed;
        lowest = cost();
        idle = 0;
      }
    }

    while (changed > kept) {
      const change = changes[--changed];
      if (change < 0) assign(~change, SEPARATOR);
      else assign(change, from);
    }
    for (let k = 0; k < kept; k++) if (changes[k] >= 0) members[memberCount++] = changes[k];
    const candidates = memberCount;
    memberCount = 0;
    for (let m = 0; m < candidates; m++) if (side[members[m]] === SEPARATOR) members[memberCount++] = members[m];
    return kept > 0;
  }

  return (graph, side) => {
    begin(graph, side);
    const lighter = weights[0] < weights[1] ? 0 : 1;
    for (let count = 0, failures = 0; count < MAX_PASSES && failures < 2; count++) {
      failures = pass(graph, side, (lighter + count) % 2) ? 0 : failures + 1;
    }
    return cost();
  };
}
