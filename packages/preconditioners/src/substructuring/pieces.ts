import { patternOf } from '@oseen/linalg';
import { connectedPieces } from '@oseen/linalg/internal';
import type { InterfaceSystem } from './interface-system.js';

/** Connected unknowns of the interface that the same subdomains hold: a corner, an edge or a face, or a pressure level. */
export interface Piece {
  readonly holders: readonly number[];
  /** Indices on the interface. */
  readonly indices: Int32Array;
  /** Where two subdomains of a flow meet: the flux between them, as a functional of those unknowns. */
  readonly flux?: Float64Array;
}

export function piecesOf({ layout, rows, system }: InterfaceSystem): Piece[] {
  const { firstPressure = system.size } = system;
  const classes = new Map<string, number>();
  const label = layout.interface.map(({ holders }) => {
    const key = holders.join();
    return classes.get(key) ?? classes.set(key, classes.size).size - 1;
  });
  const links: number[] = [];
  const outflow = new Float64Array(rows);
  layout.locals.forEach(({ matrix, boundary, unknowns }, s) => {
    const own = new Float64Array(boundary.length);
    matrix.forEachEntry((i, j, value) => {
      if (j >= boundary.length) return;
      if (i < boundary.length) links.push(boundary[i], boundary[j]);
      if (unknowns[i] >= firstPressure && unknowns[j] >= 0 && unknowns[j] < firstPressure) own[j] -= value;
    });
    const rounding = 1e-10 * own.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    boundary.forEach((index, j) => {
      if (layout.interface[index].holders[0] === s && Math.abs(own[j]) > rounding) outflow[index] = own[j];
    });
  });
  using graph = patternOf(rows, rows, (visit) => links.forEach((index, k) => visit(index, links[k ^ 1])));
  const { piece, count } = connectedPieces(graph, label);
  const members = Array.from({ length: count }, (): number[] => []);
  piece.forEach((p, index) => members[p].push(index));
  return members.map((indices) => {
    const { holders } = layout.interface[indices[0]];
    const flux = Float64Array.from(indices, (index) => outflow[index]);
    return {
      holders,
      indices: Int32Array.from(indices),
      flux: holders.length === 2 && flux.some(Boolean) ? flux : undefined,
    };
  });
}
