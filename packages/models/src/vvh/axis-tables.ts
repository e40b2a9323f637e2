import type { Arena } from '@oseen/kernels';

/**
 * One axis of a multigrid level. Only inner vertices are unknowns. Next to a free wall a vertex stands for the fluid up
 * to that wall, one and a half cells, which is what eliminating the one-sided second-order condition gives.
 */
export interface Axis {
  readonly length: number;
  readonly cells: number;
  readonly freeStart: boolean;
  readonly freeEnd: boolean;
}

/** Target i is the sum over t < taps of weights[taps i + t] times source first[i] + t. */
export type Transfer = [taps: number, first: Int32Array, weights: Float64Array];

function widthOf({ length, cells, freeStart, freeEnd }: Axis, i: number): number {
  return (length / cells) * (1 + (freeStart && i === 1 ? 0.5 : 0) + (freeEnd && i === cells - 1 ? 0.5 : 0));
}

/** -d2/dx2, as each vertex's coupling to the one behind it, followed by each one's coupling to the one ahead. */
export function secondDifference(arena: Arena, axis: Axis): Float64Array {
  const { length, cells, freeStart, freeEnd } = axis;
  const table = arena.f64(2 * (cells + 1));
  for (let i = 1; i < cells; i++) {
    const coupling = cells / length / widthOf(axis, i);
    table[i] = freeStart && i === 1 ? 0 : coupling;
    table[cells + 1 + i] = freeEnd && i === cells - 1 ? 0 : coupling;
  }
  return table;
}

type Entry = readonly [target: number, source: number, weight: number];

/** Linear interpolation, constant towards a free wall. The coarse vertices need not be among the fine ones. */
function interpolation(fine: Axis, coarse: Axis): Entry[] {
  const entries: Entry[] = [];
  for (let i = 1; i < fine.cells; i++) {
    let place = (i * coarse.cells) / fine.cells;
    if (coarse.freeStart) place = Math.max(place, 1);
    if (coarse.freeEnd) place = Math.min(place, coarse.cells - 1);
    for (const source of new Set([Math.floor(place), Math.ceil(place)])) {
      if (source > 0 && source < coarse.cells) entries.push([i, source, 1 - Math.abs(place - source)]);
    }
  }
  return entries;
}

function transferOf(arena: Arena, from: Axis, to: Axis, entries: readonly Entry[]): Transfer {
  const first = arena.i32(to.cells + 1).fill(from.cells);
  for (const [target, source] of entries) first[target] = Math.min(first[target], source);
  const taps = entries.reduce((most, [target, source]) => Math.max(most, source - first[target] + 1), 1);
  first.forEach((source, target) => (first[target] = Math.min(source, from.cells + 1 - taps)));
  const weights = arena.f64(taps * first.length);
  for (const [target, source, weight] of entries) weights[taps * target + source - first[target]] = weight;
  return [taps, first, weights];
}

export function prolongation(arena: Arena, fine: Axis, coarse: Axis): Transfer {
  return transferOf(arena, coarse, fine, interpolation(fine, coarse));
}

/** The adjoint of the prolongation, with each vertex weighted by its width. */
export function restriction(arena: Arena, fine: Axis, coarse: Axis): Transfer {
  const adjoint = ([i, j, weight]: Entry): Entry => [j, i, (weight * widthOf(fine, i)) / widthOf(coarse, j)];
  return transferOf(arena, fine, coarse, interpolation(fine, coarse).map(adjoint));
}
