import type { Graph } from '@oseen/linalg';

/** The members of each part that has any, ascending. */
export function membersOf(part: Int32Array): Int32Array[] {
  const lists: number[][] = [];
  part.forEach((p, node) => (lists[p] ??= []).push(node));
  return Object.values(lists).map((list) => Int32Array.from(list));
}

/**
 * The nodes within `layers` steps of some given ones, ascending. Each constraint among them also brings all the unknowns
 * that it binds, or else the subdomain's constraints could be dependent.
 */
export function grown(graph: Graph, nodes: Int32Array, layers: number, isConstraint?: Uint8Array): Int32Array {
  const { rowStart, columnIndex } = graph;
  const all = new Set(nodes);
  const spread = (from: readonly number[], barred?: Uint8Array): number[] => {
    const added: number[] = [];
    for (const node of from) {
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
        const other = columnIndex[k];
        if (all.has(other) || barred?.[other]) continue;
        added.push(other);
        all.add(other);
      }
    }
    return added;
  };
  for (let layer = 0, front = [...nodes]; layer < layers && front.length > 0; layer++) front = spread(front);
  if (isConstraint)
    spread(
      [...all].filter((node) => isConstraint[node]),
      isConstraint,
    );
  return Int32Array.from(all).sort();
}
