import type { Arena } from '@oseen/kernels';
import { loops } from '@oseen/kernels/internal';
import { inversePermutation } from '../ordering/elimination-tree.js';
import type { Graph } from '../sparse/pattern.js';
import { pivotsOf, type AssemblyTree } from './assembly-tree.js';

const { FRONT } = loops;

/** The kernels' records of all fronts. They point to each other, and to index lists, by address. */
export type FrontRecords = Int32Array;

export const addressOf = (records: FrontRecords, front: number): number =>
  front < 0 ? 0 : records.byteOffset + 4 * FRONT.length * front;

/**
 * Finds once where each matrix entry goes in its front, and each border unknown in its parent.
 * `rowOrder` is the order of the rows, as the tree's is that of the columns.
 */
export function linkFronts(arena: Arena, tree: AssemblyTree, pattern: Graph, rowOrder: Int32Array): FrontRecords {
  const { pivotStart, border, parent } = tree;
  const { entryStart, entries, rows, columns } = entriesByFront(arena, tree, pattern, rowOrder);
  const coordinates = new Uint16Array(entries.buffer, entries.byteOffset, 2 * entries.length);
  const borderStart = new Int32Array(parent.length + 1);
  border.forEach((count, front) => (borderStart[front + 1] = borderStart[front] + count));
  const borders = new Int32Array(borderStart[parent.length]);
  const places = arena.u16(borders.length);
  const records = arena.i32(FRONT.length * parent.length);
  const firstChild = new Int32Array(parent.length).fill(-1);
  const nextSibling = new Int32Array(parent.length).fill(-1);
  for (let front = parent.length - 1; front >= 0; front--) {
    if (parent[front] < 0) continue;
    nextSibling[front] = firstChild[parent[front]];
    firstChild[parent[front]] = front;
  }

  const lastIn = new Int32Array(pattern.rows).fill(-1);
  const place = new Int32Array(pattern.rows);
  for (let front = 0; front < parent.length; front++) {
    const pivots = pivotsOf(tree, front);
    for (let k = 0; k < pivots; k++) {
      lastIn[pivotStart[front] + k] = front;
      place[pivotStart[front] + k] = k;
    }
    let end = borderStart[front];
    for (let k = entryStart[front]; k < entryStart[front + 1]; k++) {
      const unknown = Math.max(rows[k], columns[k]);
      if (lastIn[unknown] !== front) lastIn[(borders[end++] = unknown)] = front;
    }
    for (let child = firstChild[front]; child >= 0; child = nextSibling[child]) {
      for (let k = borderStart[child]; k < borderStart[child + 1]; k++) {
        if (lastIn[borders[k]] !== front) lastIn[(borders[end++] = borders[k])] = front;
      }
    }
    borders.subarray(borderStart[front], end).sort();
    for (let k = borderStart[front]; k < end; k++) place[borders[k]] = pivots + k - borderStart[front];

    for (let k = entryStart[front]; k < entryStart[front + 1]; k++) {
      coordinates[4 * k + 2] = place[rows[k]];
      coordinates[4 * k + 3] = place[columns[k]];
    }
    for (let child = firstChild[front]; child >= 0; child = nextSibling[child]) {
      for (let k = borderStart[child]; k < borderStart[child + 1]; k++) places[k] = place[borders[k]];
    }
    const at = FRONT.length * front;
    records[at + FRONT.firstPivot] = pivotStart[front];
    records[at + FRONT.pivots] = pivots;
    records[at + FRONT.border] = border[front];
    records[at + FRONT.placesInParent] = places.byteOffset + 2 * borderStart[front];
    records[at + FRONT.parent] = addressOf(records, parent[front]);
    records[at + FRONT.firstChild] = addressOf(records, firstChild[front]);
    records[at + FRONT.nextSibling] = addressOf(records, nextSibling[front]);
    records[at + FRONT.entries] = entries.byteOffset + 8 * entryStart[front];
    records[at + FRONT.entriesEnd] = entries.byteOffset + 8 * entryStart[front + 1];
  }
  return records;
}

interface SortedEntries {
  readonly entryStart: Int32Array;
  /** Pairs: the index of a value, and room for its coordinates in the front. */
  readonly entries: Int32Array;
  /** In the new numbering. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** An entry belongs to the front that eliminates its row or its column, whichever comes first. */
function entriesByFront(arena: Arena, tree: AssemblyTree, pattern: Graph, rowOrder: Int32Array): SortedEntries {
  const { rowStart, columnIndex } = pattern;
  const rowPosition = inversePermutation(rowOrder);
  const position = inversePermutation(tree.order);
  const fronts = tree.parent.length;
  const frontOf = new Int32Array(pattern.rows);
  for (let front = 0; front < fronts; front++) frontOf.fill(front, tree.pivotStart[front], tree.pivotStart[front + 1]);

  const entryStart = new Int32Array(fronts + 2);
  for (let row = 0; row < pattern.rows; row++) {
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      entryStart[frontOf[Math.min(rowPosition[row], position[columnIndex[k]])] + 2]++;
    }
  }
  for (let front = 0; front < fronts; front++) entryStart[front + 2] += entryStart[front + 1];
  const count = entryStart[fronts + 1];
  const [entries, rows, columns] = [arena.i32(2 * count), new Int32Array(count), new Int32Array(count)];
  for (let row = 0; row < pattern.rows; row++) {
    const i = rowPosition[row];
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      const j = position[columnIndex[k]];
      const slot = entryStart[frontOf[Math.min(i, j)] + 1]++;
      entries[2 * slot] = k;
      rows[slot] = i;
      columns[slot] = j;
    }
  }
  return { entryStart, entries, rows, columns };
}
