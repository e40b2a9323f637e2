import { Halo, toCsr, type Communicator, type Entries, type SparseMatrix } from '@oseen/linalg';

export interface SpreadMatrix {
  /** The whole matrix's number of each local node, ghosts included. */
  readonly nodes: Int32Array;
  readonly halo: Halo;
  /** The owned rows, with zeros in the ghost rows. */
  readonly rows: SparseMatrix;
  /** Half of each entry for the owner of its row, and half for that of its column. */
  readonly summand: SparseMatrix;
}

/** One rank's part of a matrix with a symmetric pattern, which every rank can list whole. */
export function spreadMatrix(whole: Entries, owners: ArrayLike<number>, communicator: Communicator): SpreadMatrix {
  const { rank, size } = communicator;
  const seenBy = Array.from({ length: size }, () => new Set<number>());
  whole.forEachEntry((i, j) => seenBy[owners[i]].add(j));
  const nodes = Int32Array.from(seenBy[rank]).sort();
  const places = nodes.map((_, place) => place);
  const placeOf = new Map(Array.from(nodes, (node, place) => [node, place]));
  const neighbors = seenBy.map((theirs, other) => ({
    rank: other,
    sends: places.filter((k) => owners[nodes[k]] === rank && theirs.has(nodes[k])),
    receives: places.filter((k) => owners[nodes[k]] === other),
  }));
  const weighted = (weight: (ownsRow: number, ownsColumn: number) => number): SparseMatrix =>
    toCsr({
      rows: nodes.length,
      columns: nodes.length,
      forEachEntry: (visit) =>
        whole.forEachEntry((i, j, value) => {
          const [ownsRow, ownsColumn] = [i, j].map((node) => Number(owners[node] === rank));
          if (ownsRow || ownsColumn || (i === j && placeOf.has(i)))
            visit(placeOf.get(i) ?? -1, placeOf.get(j) ?? -1, weight(ownsRow, ownsColumn) * value);
        }),
    });
  return {
    nodes,
    halo: new Halo(
      nodes.length,
      neighbors.filter((other) => other.rank !== rank && other.receives.length > 0),
      communicator,
    ),
    rows: weighted((ownsRow) => ownsRow),
    summand: weighted((ownsRow, ownsColumn) => (ownsRow + ownsColumn) / 2),
  };
}
