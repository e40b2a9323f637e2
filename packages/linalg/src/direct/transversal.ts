import type { SparseMatrix } from '../sparse/sparse-matrix.js';

/**
 * For each column a row that has an entry in it, as far as that is possible: a maximum matching by augmenting
 * paths (Duff, 1981), starting from the largest entry of each row.
 */
export function transversal({ rows: n, pattern: { rowStart, columnIndex }, values }: SparseMatrix): Int32Array {
  const rowOf = new Int32Array(n).fill(-1);
  const columnOf = new Int32Array(n).fill(-1);
  for (let row = 0; row < n; row++) {
    let largest = rowStart[row];
    for (let k = largest; k < rowStart[row + 1]; k++) if (Math.abs(values[k]) > Math.abs(values[largest])) largest = k;
    if (largest < rowStart[row + 1] && rowOf[columnIndex[largest]] < 0)
      rowOf[(columnOf[row] = columnIndex[largest])] = row;
  }

  const reachedFrom = new Int32Array(n).fill(-1);
  const unmatched: number[] = [];
  for (let root = 0; root < n; root++) {
    if (columnOf[root] >= 0) continue;
    const queue = [root];
    let free = -1;
    for (let next = 0; free < 0 && next < queue.length; next++) {
      for (let k = rowStart[queue[next]]; free < 0 && k < rowStart[queue[next] + 1]; k++) {
        const column = columnIndex[k];
        if (reachedFrom[column] >= 0) continue;
        reachedFrom[column] = queue[next];
        if (rowOf[column] < 0) free = column;
        else queue.push(rowOf[column]);
      }
    }
    // The columns of a failed search lead nowhere for any later one either, so they stay marked.
    if (free < 0) {
      unmatched.push(root);
      continue;
    }
    const reached = [free, ...queue.slice(1).map((row) => columnOf[row])];
    for (let column = free; column >= 0;) {
      const row = (rowOf[column] = reachedFrom[column]);
      [columnOf[row], column] = [column, columnOf[row]];
    }
    for (const column of reached) reachedFrom[column] = -1;
  }
  let spare = 0;
  return rowOf.map((row) => (row < 0 ? unmatched[spare++] : row));
}
