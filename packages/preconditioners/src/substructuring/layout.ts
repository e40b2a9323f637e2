import type { Entries } from '@oseen/linalg';
import type { DecomposedSystem, Subdomain } from './system.js';

/**
 * A subdomain with its unknowns in the order: interface, interior. If it shares none of its pressures, they are split into
 * a level, which is the last unknown of its interface, and a rest whose mean a last multiplier holds at zero.
 */
export interface Local {
  readonly matrix: Entries;
  /** The system's unknown at each place, or -1 for the level and its multiplier. */
  readonly unknowns: Int32Array;
  /** The index on the whole interface of each place on its own. */
  readonly boundary: Int32Array;
  /** The place of the level, or -1. */
  readonly level: number;
  /** Where its interface and its interior start, among those of all subdomains in turn. */
  readonly boundaryStart: number;
  readonly interiorStart: number;
}

export interface Layout {
  readonly locals: readonly Local[];
  /** For each unknown of the interface, the subdomains that hold it, and its number in the system or -1 for a level. */
  readonly interface: readonly { readonly holders: readonly number[]; readonly unknown: number }[];
  /** The sizes of all subdomains' interfaces, and of their interiors, added up. */
  readonly boundaries: number;
  readonly interiors: number;
}

export function layoutOf(system: DecomposedSystem): Layout {
  const { size, subdomains, firstPressure = size } = system;
  const holderCount = new Int32Array(size);
  for (const { unknowns } of subdomains) for (const unknown of unknowns) holderCount[unknown]++;
  const shared: { holders: number[]; unknown: number }[] = [];
  const indexOf = holderCount.map((count, unknown) => (count > 1 ? shared.push({ holders: [], unknown }) - 1 : -1));

  let [boundaries, interiors] = [0, 0];
  const locals = subdomains.map((subdomain, s): Local => {
    const [outer, inner] = [true, false].map((on) =>
      subdomain.unknowns.filter((unknown) => indexOf[unknown] >= 0 === on),
    );
    const isPressure = (unknown: number): boolean => unknown >= firstPressure;
    const split = inner.some(isPressure) && !outer.some(isPressure) ? [-1] : [];
    const boundary = Int32Array.from([...outer, ...split], (unknown) =>
      unknown < 0 ? shared.push({ holders: [], unknown }) - 1 : indexOf[unknown],
    );
    for (const index of boundary) shared[index].holders.push(s);
    const unknowns = Int32Array.from([...outer, ...split, ...inner, ...split]);
    const level = split.length > 0 ? outer.length : -1;
    const starts = { boundaryStart: boundaries, interiorStart: interiors };
    boundaries += boundary.length;
    interiors += unknowns.length - boundary.length;
    return { ...starts, unknowns, boundary, level, matrix: reordered(system, subdomain, unknowns, level) };
  });
  return { locals, interface: shared, boundaries, interiors };
}

function reordered(system: DecomposedSystem, subdomain: Subdomain, unknowns: Int32Array, level: number): Entries {
  const { size, firstPressure = size, volumes } = system;
  const placeOf = new Map(Array.from(unknowns, (unknown, place) => [unknown, place]));
  const place = subdomain.unknowns.map((unknown) => placeOf.get(unknown) as number);
  const onLevel = subdomain.unknowns.map((unknown) => Number(level >= 0 && unknown >= firstPressure));
  const last = unknowns.length - 1;
  return {
    rows: unknowns.length,
    columns: unknowns.length,
    forEachEntry(visit) {
      subdomain.matrix.forEachEntry((i, j, value) => {
        visit(place[i], place[j], value);
        if (onLevel[i]) visit(level, place[j], value);
        if (onLevel[j]) visit(place[i], level, value);
        if (onLevel[i] && onLevel[j]) visit(level, level, value);
      });
      subdomain.unknowns.forEach((unknown, i) => {
        if (!onLevel[i]) return;
        const volume = volumes?.[unknown - firstPressure] ?? 1;
        visit(last, place[i], volume);
        visit(place[i], last, volume);
      });
    },
  };
}
