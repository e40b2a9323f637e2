import type { Graph } from '../sparse/pattern.js';
import { degreeOf, undirected } from './graph.js';

/**
 * An ordering with a small bandwidth, as order[new] = old: Cuthill and McKee (1969), reversed. Each connected
 * component starts from a pseudo-peripheral vertex, found as by George and Liu (1979). A pattern that is known to
 * be `symmetric` is taken as it is.
 */
export function reverseCuthillMcKee(pattern: Graph, { symmetric = false } = {}): Int32Array {
  const graph = symmetric ? pattern : undirected(pattern);
  const order = new Int32Array(graph.rows);
  const level = new Int32Array(graph.rows).fill(-1);
  for (let vertex = 0, placed = 0; vertex < graph.rows; vertex++) {
    if (level[vertex] >= 0) continue;
    let component = search(graph, vertex, level, order.subarray(placed));
    for (let depth = 0; level[component[component.length - 1]] > depth;) {
      depth = level[component[component.length - 1]];
      const root = thinnestAt(graph, depth, level, component);
      for (const member of component) level[member] = -1;
      component = search(graph, root, level, component);
    }
    placed += component.length;
  }
  return order.reverse();
}

/** Breadth first from `root`, each vertex's new neighbours by ascending degree. Returns the used part of `queue`. */
function search(graph: Graph, root: number, level: Int32Array, queue: Int32Array): Int32Array {
  const { rowStart, columnIndex } = graph;
  const byDegree = (a: number, b: number): number => degreeOf(graph, a) - degreeOf(graph, b);
  let end = 0;
  queue[end++] = root;
  level[root] = 0;
  for (let next = 0; next < end; next++) {
    const vertex = queue[next];
    const firstNew = end;
    for (let k = rowStart[vertex]; k < rowStart[vertex + 1]; k++) {
      if (level[columnIndex[k]] >= 0) continue;
      level[columnIndex[k]] = level[vertex] + 1;
      queue[end++] = columnIndex[k];
    }
    if (end - firstNew > 1) queue.subarray(firstNew, end).sort(byDegree);
  }
  return queue.subarray(0, end);
}

/** The vertex of least degree on the last level of a search. */
function thinnestAt(graph: Graph, depth: number, level: Int32Array, component: Int32Array): number {
  let best = component[component.length - 1];
  for (let k = component.length - 1; k >= 0 && level[component[k]] === depth; k--) {
    if (degreeOf(graph, component[k]) < degreeOf(graph, best)) best = component[k];
  }
  return best;
}
