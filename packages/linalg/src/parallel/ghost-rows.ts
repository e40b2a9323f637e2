import type { SparsityPattern } from '../sparse/pattern.js';
import { Halo } from './halo.js';

/**
 * The halo of a matrix's entries, whose `update` copies its ghost rows from their owners. The local matrix is then the
 * whole one's at the local nodes, as Schwarz's method needs. The owners must have every entry that those rows have here.
 */
export function ghostRows(pattern: SparsityPattern, rows: Halo, columns: Halo): Halo {
  const { communicator } = rows;
  if (communicator.size === 1) return new Halo(pattern.entries);
  const { rowStart, columnIndex } = pattern;
  const numbers = columns.globalNumbers();
  const lengthsOf = (nodes: Int32Array): Int32Array => nodes.map((i) => rowStart[i + 1] - rowStart[i]);
  const entriesOf = (i: number): number[] =>
    Array.from({ length: rowStart[i + 1] - rowStart[i] }, (_, k) => rowStart[i] + k);
  /** Each neighbour gets a list, and gives one of a known length. */
  const swap = (lists: readonly Int32Array[], lengths: readonly number[]): Int32Array[] => {
    const given = lengths.map((length) => new Int32Array(length));
    const [outgoing, incoming] = [lists, given].map((all) =>
      all.map((values, n) => ({ rank: rows.neighbors[n].rank, values })),
    );
    communicator.exchange(outgoing, incoming)();
    return given;
  };

  const wanted = rows.neighbors.map(({ receives }) => Int32Array.from([...receives].flatMap(entriesOf)));
  const askedLengths = swap(
    rows.neighbors.map(({ receives }) => lengthsOf(receives)),
    rows.neighbors.map(({ sends }) => sends.length),
  );
  const askedColumns = swap(
    wanted.map((entries) => entries.map((k) => numbers[columnIndex[k]])),
    askedLengths.map((lengths) => lengths.reduce((sum, length) => sum + length, 0)),
  );
  const neighbors = rows.neighbors.map(({ rank, sends }, n) => {
    const found = askedColumns[n];
    for (let row = 0, at = 0; row < sends.length; row++) {
      const places = new Map(entriesOf(sends[row]).map((k) => [numbers[columnIndex[k]], k]));
      for (const end = at + askedLengths[n][row]; at < end; at++) found[at] = places.get(found[at]) ?? -1;
    }
    return { rank, sends: found, receives: wanted[n] };
  });
  return new Halo(pattern.entries, neighbors, communicator);
}
