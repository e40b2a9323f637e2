import { Arena, loops, tasksFor } from '@oseen/kernels';
import { patternOf, type SparseMatrix, type SparsityPattern } from '@oseen/linalg';
import type { FreeNodes } from './free-nodes.js';

/** Takes matrices on a pattern to their rows and columns at free nodes, by positions that are found once. */
export class Restriction implements Disposable {
  readonly pattern: SparsityPattern;
  /** For each reduced entry, an entry of the full matrix. */
  private readonly sources: Int32Array;
  /** Further (reduced, full) pairs, where tied nodes put several entries in one place. */
  private readonly extras: [number, number][] = [];
  private readonly arena: Arena;

  constructor(full: SparsityPattern, rows: FreeNodes, columns: FreeNodes) {
    const forEachKept = (visit: (row: number, column: number, position: number) => void): void => {
      for (let node = 0; node < full.rows; node++) {
        const row = rows.indexOf[node];
        for (let k = full.rowStart[node]; row >= 0 && k < full.rowStart[node + 1]; k++) {
          const column = columns.indexOf[full.columnIndex[k]];
          if (column >= 0) visit(row, column, k);
        }
      }
    };
    using arena = new Arena();
    this.pattern = arena.own(patternOf(rows.nodes.length, columns.nodes.length, forEachKept));
    this.sources = arena.i32(this.pattern.entries).fill(-1);
    forEachKept((row, column, position) => {
      const place = this.pattern.position(row, column);
      if (this.sources[place] < 0) this.sources[place] = position;
      else this.extras.push([place, position]);
    });
    this.arena = arena.move();
  }

  apply(full: SparseMatrix, reduced: SparseMatrix): void {
    const n = full.valuesPerEntry;
    loops.gather(tasksFor(reduced.values.length), this.sources.length, n, this.sources, full.values, reduced.values);
    for (const [place, position] of this.extras) {
      for (let v = 0; v < n; v++) reduced.values[place * n + v] += full.values[position * n + v];
    }
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
