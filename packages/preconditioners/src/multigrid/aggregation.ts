import type { SparseMatrix } from '@oseen/linalg';

export interface Aggregates {
  readonly count: number;
  /** Each node's aggregate, or -1 for a node with no ties. */
  readonly aggregateOf: Int32Array;
}

/**
 * Groups nodes around roots whose neighbours are all free. Each node left over joins its strongest neighbour.
 * Neighbours are tied by entries that are not zero.
 */
export function aggregate({ pattern, values }: SparseMatrix): Aggregates {
  const { rows, rowStart, columnIndex } = pattern;
  const core = new Int32Array(rows).fill(-1);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    let free = core[i] < 0;
    let tied = false;
    for (let k = rowStart[i]; free && k < rowStart[i + 1]; k++) {
      if (values[k] === 0 || columnIndex[k] === i) continue;
      tied = true;
      free = core[columnIndex[k]] < 0;
    }
    if (!free || !tied) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (values[k] !== 0) core[columnIndex[k]] = count;
    core[i] = count++;
  }

  const aggregateOf = core.slice();
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i], strongest = 0; core[i] < 0 && k < rowStart[i + 1]; k++) {
      if (Math.abs(values[k]) <= strongest || core[columnIndex[k]] < 0) continue;
      strongest = Math.abs(values[k]);
      aggregateOf[i] = core[columnIndex[k]];
    }
  }
  return { count, aggregateOf };
}
