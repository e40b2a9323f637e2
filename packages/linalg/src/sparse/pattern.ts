import { Arena } from '@oseen/kernels';

/** Who is next to whom: the neighbours of i are columnIndex[rowStart[i]] to columnIndex[rowStart[i + 1] - 1]. */
export interface Graph {
  readonly rows: number;
  readonly rowStart: Int32Array;
  readonly columnIndex: Int32Array;
}

/** Where a sparse matrix has entries, in compressed rows with ascending columns. Many matrices can share one. */
export class SparsityPattern implements Graph, Disposable {
  readonly rows: number;
  readonly rowStart: Int32Array;
  readonly columnIndex: Int32Array;
  private readonly arena: Arena;
  private holders = 1;

  /** Copies the arrays to the heap. */
  constructor(
    readonly columns: number,
    rowStart: Int32Array,
    columnIndex: Int32Array,
  ) {
    checkRows(columns, rowStart, columnIndex);
    using arena = new Arena();
    this.rows = rowStart.length - 1;
    this.rowStart = arena.copy(rowStart);
    this.columnIndex = arena.copy(columnIndex);
    this.arena = arena.move();
  }

  get entries(): number {
    return this.columnIndex.length;
  }

  /** The index of an entry in `columnIndex`, or -1 if there is none. */
  position(row: number, column: number): number {
    let low = this.rowStart[row];
    let high = this.rowStart[row + 1] - 1;
    while (low <= high) {
      const middle = (low + high) >>> 1;
      const found = this.columnIndex[middle];
      if (found === column) return middle;
      if (found < column) low = middle + 1;
      else high = middle - 1;
    }
    return -1;
  }

  /** Counts one more holder. The pattern is freed when each holder has disposed it. */
  retain(): this {
    this.holders++;
    return this;
  }

  [Symbol.dispose](): void {
    if (--this.holders === 0) this.arena[Symbol.dispose]();
  }
}

function checkRows(columns: number, rowStart: Int32Array, columnIndex: Int32Array): void {
  if (rowStart[0] !== 0 || rowStart[rowStart.length - 1] !== columnIndex.length) {
    throw new RangeError(`rowStart must run from 0 to the number of entries, ${columnIndex.length}.`);
  }
  for (let row = 0; row + 1 < rowStart.length; row++) {
    if (rowStart[row + 1] < rowStart[row]) throw new RangeError(`Row ${row} ends before it starts.`);
    for (let k = rowStart[row], previous = -1; k < rowStart[row + 1]; previous = columnIndex[k++]) {
      if (columnIndex[k] > previous && columnIndex[k] < columns) continue;
      throw new RangeError(`Row ${row} has column ${columnIndex[k]}; columns must ascend from 0 to ${columns - 1}.`);
    }
  }
}

/** The pattern of the positions that `forEach` visits, in any order and with repeats. It is called twice. */
export function patternOf(
  rows: number,
  columns: number,
  forEach: (visit: (row: number, column: number) => void) => void,
): SparsityPattern {
  const rowStart = new Int32Array(rows + 1);
  forEach((row, column) => {
    if (row >>> 0 !== row || column >>> 0 !== column || row >= rows || column >= columns) {
      throw new RangeError(
        `Entry (${row}, ${column}) lies outside a ${rows} by ${columns} matrix; indices start at 0.`,
      );
    }
    rowStart[row + 1]++;
  });
  for (let row = 0; row < rows; row++) rowStart[row + 1] += rowStart[row];
  const next = rowStart.slice(0, rows);
  const columnIndex = new Int32Array(rowStart[rows]);
  forEach((row, column) => (columnIndex[next[row]++] = column));

  const lastRowWith = new Int32Array(columns).fill(-1);
  let entries = 0;
  for (let row = 0, k = 0; row < rows; row++) {
    rowStart[row] = entries;
    for (; k < next[row]; k++) {
      const column = columnIndex[k];
      if (lastRowWith[column] !== row) columnIndex[entries++] = column;
      lastRowWith[column] = row;
    }
    columnIndex.subarray(rowStart[row], entries).sort();
  }
  rowStart[rows] = entries;
  return new SparsityPattern(columns, rowStart, columnIndex.subarray(0, entries));
}
