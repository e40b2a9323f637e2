import type { Graph } from '../sparse/pattern.js';

/**
 * The graph with an edge i - j wherever the given one has (i, j) or (j, i), and no loops. Every ordering starts
 * from this, so all of them take the pattern of any square matrix.
 */
export function undirected({ rows, rowStart, columnIndex }: Graph): Graph {
  const transposeStart = new Int32Array(rows + 2);
  for (let k = 0; k < rowStart[rows]; k++) {
    const j = columnIndex[k];
    if (j < 0 || j >= rows) throw new RangeError(`A graph of ${rows} vertices cannot have the neighbour ${j}.`);
    transposeStart[j + 2]++;
  }
  for (let i = 0; i < rows; i++) transposeStart[i + 2] += transposeStart[i + 1];
  const transposeIndex = new Int32Array(rowStart[rows]);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) transposeIndex[transposeStart[columnIndex[k] + 1]++] = i;
  }

  const start = new Int32Array(rows + 1);
  const neighbours = new Int32Array(2 * rowStart[rows]);
  const lastSeenFrom = new Int32Array(rows).fill(-1);
  let count = 0;
  const append = (i: number, list: Int32Array, from: number, to: number): void => {
    for (let k = from; k < to; k++) {
      if (lastSeenFrom[list[k]] !== i) neighbours[count++] = list[k];
      lastSeenFrom[list[k]] = i;
    }
  };
  for (let i = 0; i < rows; i++) {
    lastSeenFrom[i] = i;
    append(i, columnIndex, rowStart[i], rowStart[i + 1]);
    append(i, transposeIndex, transposeStart[i], transposeStart[i + 1]);
    start[i + 1] = count;
  }
  return { rows, rowStart: start, columnIndex: neighbours.subarray(0, count) };
}

export const degreeOf = ({ rowStart }: Graph, vertex: number): number => rowStart[vertex + 1] - rowStart[vertex];
