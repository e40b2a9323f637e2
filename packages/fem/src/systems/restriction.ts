import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { type Halo, SparsityPattern, type SparseMatrix } from '@oseen/linalg';
import { ghostRows } from '@oseen/linalg/internal';
import type { FreeNodes } from './free-nodes.js';

/** Takes matrices on a pattern to their rows and columns at free nodes, by positions that are found once. */
export class Restriction implements Disposable {
  readonly pattern: SparsityPattern;
  /** Copies the rows of ghosts, which assembly leaves incomplete, from their owners. */
  private readonly ghostRows: Halo;
  /** For each reduced entry, an entry of the full matrix. */
  private readonly sources: Int32Array;
  /** Further (reduced, full) pairs, where tied nodes put several entries in one place. */
  private readonly extras: [number, number][] = [];
  private readonly arena: Arena;

  constructor(full: SparsityPattern, rows: FreeNodes, columns: FreeNodes) {
    const followers = new Map<number, number[]>();
    for (const node of rows.followers)
      followers.set(rows.indexOf[node], [...(followers.get(rows.indexOf[node]) ?? []), node]);
    using temporary = new Arena();
    const [rowStart, index, sources] = [rows.nodes.length + 1, full.entries, full.entries].map((n) => temporary.i32(n));
    const { indexOf } = columns;
    let end = 0;
    const insertRow = (node: number, start: number): void => {
      for (let k = full.rowStart[node], last = full.rowStart[node + 1]; k < last; k++) {
        const column = indexOf[full.columnIndex[k]];
        if (column < 0) continue;
        let place = end++;
        for (; place > start && index[place - 1] > column; place--) {
          index[place] = index[place - 1];
          sources[place] = sources[place - 1];
        }
        index[place] = column;
        sources[place] = k;
      }
    };
    const mergeRepeats = (start: number): void => {
      const last = end;
      end = start;
      for (let k = start; k < last; k++) {
        if (end > start && index[k] === index[end - 1]) this.extras.push([end - 1, sources[k]]);
        else [index[end], sources[end++]] = [index[k], sources[k]];
      }
    };
    for (let row = 0; row < rows.nodes.length; row++) {
      insertRow(rows.nodes[row], rowStart[row]);
      for (const node of followers.get(row) ?? []) insertRow(node, rowStart[row]);
      if (followers.size + columns.followers.length > 0) mergeRepeats(rowStart[row]);
      rowStart[row + 1] = end;
    }
    using arena = new Arena();
    this.pattern = arena.own(new SparsityPattern(columns.nodes.length, rowStart, index.subarray(0, end)));
    this.sources = arena.copy(sources.subarray(0, end));
    this.ghostRows = ghostRows(this.pattern, rows.halo, columns.halo);
    this.arena = arena.move();
  }

  apply(full: SparseMatrix, reduced: SparseMatrix): void {
    const n = full.valuesPerEntry;
    loops.gather(tasksFor(reduced.values.length), this.sources.length, n, this.sources, full.values, reduced.values);
    for (const [place, position] of this.extras) {
      for (let v = 0; v < n; v++) reduced.values[place * n + v] += full.values[position * n + v];
    }
    this.ghostRows.update(reduced.values);
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
