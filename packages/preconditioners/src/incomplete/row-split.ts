import type { Graph } from '@oseen/linalg';

/** An order of the rows in which threads can eliminate side by side, with no coupling dropped. */
export interface RowSplit {
  /** The interior rows of each part, then the interface rows; each group keeps the given order. */
  readonly order: Int32Array;
  /** The inverse of `order`. */
  readonly place: Int32Array;
  /** Where each interior begins in that order, then where the interface begins, then the end. */
  readonly bounds: Int32Array;
}

/**
 * Cuts the rows into at most `parts` runs of equal work. Of two coupled rows in different runs, the later goes to
 * the interface, which is thin if the bandwidth is small. One thread takes the interface, so fewer parts are used
 * where it would outweigh them.
 */
export function splitRows(graph: Graph, parts: number): RowSplit {
  const { rows, rowStart, columnIndex } = graph;
  const cuts = [0];
  for (let part = 1, i = 0; part < parts; part++) {
    while (rowStart[i] < (part * rowStart[rows]) / parts) i++;
    cuts.push(i);
  }
  cuts.push(rows);

  const onInterface = new Uint8Array(rows);
  for (let part = 0; parts > 1 && part < parts; part++) {
    for (let i = cuts[part]; i < cuts[part + 1]; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (columnIndex[k] >= cuts[part + 1]) onInterface[columnIndex[k]] = 1;
        if (columnIndex[k] < cuts[part]) onInterface[i] = 1;
      }
    }
  }
  const interior = rows - onInterface.reduce((count, flag) => count + flag, 0);
  if (parts > 1 && rows - interior > interior / parts) return splitRows(graph, Math.ceil(parts / 2));

  const [order, place, bounds] = [new Int32Array(rows), new Int32Array(rows), new Int32Array(parts + 2)];
  const next = [0, interior];
  for (let part = 0; part < parts; part++) {
    for (let i = cuts[part]; i < cuts[part + 1]; i++) order[(place[i] = next[onInterface[i]]++)] = i;
    bounds[part + 1] = next[0];
  }
  bounds[parts + 1] = rows;
  return { order, place, bounds };
}

/** The pattern strictly below (side -1) or above (side 1) the diagonal in the split's order, with ascending columns. */
export function triangleOf({ rows, rowStart, columnIndex }: Graph, { order, place }: RowSplit, side: -1 | 1): Graph {
  const [start, columns] = [new Int32Array(rows + 1), new Int32Array(columnIndex.length)];
  let entries = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[order[i]]; k < rowStart[order[i] + 1]; k++) {
      const j = place[columnIndex[k]];
      if ((j - i) * side <= 0) continue;
      let slot = entries++;
      for (; slot > start[i] && columns[slot - 1] > j; slot--) columns[slot] = columns[slot - 1];
      columns[slot] = j;
    }
    start[i + 1] = entries;
  }
  return { rows, rowStart: start, columnIndex: columns.subarray(0, entries) };
}
