import type { Graph } from '../sparse/pattern.js';

/** An undirected graph without loops, whose vertices and edges each stand for some number of a finer graph's. */
export interface WeightedGraph extends Graph {
  readonly vertexWeight: Int32Array;
  readonly edgeWeight: Int32Array;
}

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
  const neighbors = new Int32Array(2 * rowStart[rows]);
  const lastSeenFrom = new Int32Array(rows).fill(-1);
  let count = 0;
  const append = (i: number, list: Int32Array, from: number, to: number): void => {
    for (let k = from; k < to; k++) {
      if (lastSeenFrom[list[k]] !== i) neighbors[count++] = list[k];
      lastSeenFrom[list[k]] = i;
    }
  };
  for (let i = 0; i < rows; i++) {
    lastSeenFrom[i] = i;
    append(i, columnIndex, rowStart[i], rowStart[i + 1]);
    append(i, transposeIndex, transposeStart[i], transposeStart[i + 1]);
    start[i + 1] = count;
  }
  return { rows, rowStart: start, columnIndex: neighbors.subarray(0, count) };
}

export const degreeOf = ({ rowStart }: Graph, vertex: number): number => rowStart[vertex + 1] - rowStart[vertex];

export function totalWeight({ vertexWeight }: WeightedGraph): number {
  let total = 0;
  for (let v = 0; v < vertexWeight.length; v++) total += vertexWeight[v];
  return total;
}

/**
 * The graph whose vertices are groups of the given one's, with the weights summed; absent weights count as 1.
 * Vertices of group -1 are dropped, so this gives subgraphs too.
 */
export function contract(graph: Graph & Partial<WeightedGraph>, group: Int32Array, groups: number): WeightedGraph {
  const { rows, rowStart, columnIndex, vertexWeight: fineVertexWeight, edgeWeight: fineEdgeWeight } = graph;
  const firstMember = new Int32Array(groups).fill(-1);
  const nextMember = new Int32Array(rows);
  let edgeBound = 0;
  for (let v = rows - 1; v >= 0; v--) {
    if (group[v] < 0) continue;
    nextMember[v] = firstMember[group[v]];
    firstMember[group[v]] = v;
    edgeBound += rowStart[v + 1] - rowStart[v];
  }

  const start = new Int32Array(groups + 1);
  const neighbors = new Int32Array(edgeBound);
  const edgeWeight = new Int32Array(edgeBound);
  const vertexWeight = new Int32Array(groups);
  const latestEdgeTo = new Int32Array(groups).fill(-1);
  let count = 0;
  for (let g = 0; g < groups; g++) {
    const firstEdge = count;
    for (let v = firstMember[g]; v >= 0; v = nextMember[v]) {
      vertexWeight[g] += fineVertexWeight ? fineVertexWeight[v] : 1;
      for (let k = rowStart[v], end = rowStart[v + 1]; k < end; k++) {
        const other = group[columnIndex[k]];
        if (other < 0 || other === g) continue;
        if (latestEdgeTo[other] < firstEdge) neighbors[(latestEdgeTo[other] = count++)] = other;
        edgeWeight[latestEdgeTo[other]] += fineEdgeWeight ? fineEdgeWeight[k] : 1;
      }
    }
    start[g + 1] = count;
  }
  return {
    rows: groups,
    rowStart: start,
    columnIndex: neighbors.subarray(0, count),
    vertexWeight,
    edgeWeight: edgeWeight.subarray(0, count),
  };
}

/**
 * Numbers the connected pieces of an undirected graph by their first vertices. With `label`, only edges between equal
 * labels count.
 */
export function connectedPieces(graph: Graph, label?: ArrayLike<number>): { piece: Int32Array; count: number } {
  const { rows, rowStart, columnIndex } = graph;
  const [piece, queue] = [new Int32Array(rows).fill(-1), new Int32Array(rows)];
  let count = 0;
  for (let root = 0; root < rows; root++) {
    if (piece[root] >= 0) continue;
    piece[(queue[0] = root)] = count;
    for (let next = 0, end = 1; next < end; next++) {
      for (let k = rowStart[queue[next]]; k < rowStart[queue[next] + 1]; k++) {
        const other = columnIndex[k];
        if (piece[other] < 0 && label?.[other] === label?.[root]) piece[(queue[end++] = other)] = count;
      }
    }
    count++;
  }
  return { piece, count };
}
