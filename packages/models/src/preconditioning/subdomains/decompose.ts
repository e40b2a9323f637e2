import { assembleVector, Expression, interpolate, term, type Form, type Term, type Unknowns } from '@oseen/fem';
import { boundingBox, facetsPerCell } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import type { Entries } from '@oseen/linalg';
import type { DecomposedSystem } from '@oseen/preconditioners';
import { reducedForm } from '../reduced-form.js';

/** A system that is split into subdomains, and can follow its forms. */
export interface Decomposition extends DecomposedSystem {
  /** Assembles the subdomains' matrices again, with the present parameters and fields. */
  refresh(): void;
}

/** A list of entries that can be replaced. */
class Triplets implements Entries {
  readonly columns: number;
  list: ArrayLike<number> = [];

  constructor(readonly rows: number) {
    this.columns = rows;
  }

  forEachEntry(visit: Parameters<Entries['forEachEntry']>[0]): void {
    const { list } = this;
    for (let k = 0; k < list.length; k += 3) visit(list[k], list[k + 1], list[k + 2]);
  }
}

/**
 * A form's matrix on each subdomain alone, for substructuring. `owners` gives each cell's subdomain. The second space is
 * taken for a pressure, unless only the first of the `spaces` is kept.
 */
export function decompose(
  unknowns: Unknowns,
  form: Form,
  owners: Int32Array,
  spaces = unknowns.free.length,
): Decomposition {
  const size = unknowns.offsets[spaces];
  const subdomains = unknownsOfEach(unknowns, owners, spaces).map((own) => ({
    unknowns: own,
    matrix: new Triplets(own.length),
  }));
  // Subdomains that share no unknown are assembled in one pass, and each then finds its matrix as a block.
  const colorOf = colors(
    size,
    subdomains.map((subdomain) => subdomain.unknowns),
  );
  const passes = [...new Set(colorOf)].map((color) => ({
    color,
    form: restricted(form, unknowns, (cell) => colorOf[owners[cell]] === color, owners.length),
  }));

  function refresh(): void {
    for (const { color, form: part } of passes) {
      using arena = new Arena();
      const [holder, place] = [new Int32Array(unknowns.size).fill(-1), new Int32Array(size)];
      subdomains.forEach(({ unknowns: own }, s) => {
        if (colorOf[s] === color) own.forEach((unknown, k) => ([holder[unknown], place[unknown]] = [s, k]));
      });
      const lists = subdomains.map((): number[] => []);
      reducedForm(arena, unknowns, part).matrix.forEachEntry((i, j, value) => {
        if (holder[i] >= 0 && holder[i] === holder[j]) lists[holder[i]].push(place[i], place[j], value);
      });
      subdomains.forEach(({ matrix }, s) => colorOf[s] === color && (matrix.list = Float64Array.from(lists[s])));
    }
  }

  refresh();
  const system = { size, subdomains, modes: modesOf(unknowns, size), refresh };
  if (spaces === 1) return system;
  const volumes = new Float64Array(size - unknowns.offsets[1]);
  unknowns.free[1].restrict(
    assembleVector(unknowns.spaces[1], (q) => [q], unknowns.assembler),
    volumes.subarray(0, unknowns.free[1].size),
  );
  return { ...system, firstPressure: unknowns.offsets[1], volumes };
}

function unknownsOfEach({ free, offsets }: Unknowns, owners: Int32Array, spaces: number): Int32Array[] {
  const sets = Array.from({ length: owners.reduce((most, s) => Math.max(most, s + 1), 0) }, () => new Set<number>());
  free.slice(0, spaces).forEach(({ space: { cellNodes, nodesPerCell, components }, indexOf }, k) =>
    cellNodes.forEach((node, at) => {
      const own = sets[owners[Math.floor(at / nodesPerCell)]];
      for (let c = 0; indexOf[node] >= 0 && c < components; c++) own.add(offsets[k] + indexOf[node] * components + c);
    }),
  );
  return sets.map((own) => Int32Array.from(own).sort());
}

function colors(size: number, subdomains: readonly Int32Array[]): number[] {
  const taken: Uint8Array[] = [];
  return subdomains.map((own) => {
    let color = taken.findIndex((marks) => own.every((unknown) => !marks[unknown]));
    if (color < 0) color = taken.push(new Uint8Array(size)) - 1;
    for (const unknown of own) taken[color][unknown] = 1;
    return color;
  });
}

/** Terms with one domain keep one, so they still share a pass over it. */
function restricted(form: Form, { assembler }: Unknowns, has: (cell: number) => boolean, cellCount: number): Term[] {
  const [all, sides] = [new Int32Array(cellCount).map((_, cell) => cell), facetsPerCell(assembler.mesh)];
  const domains = new Map<Int32Array, Int32Array>();
  return form.flatMap((given) => {
    const part = given instanceof Expression ? term('unnamed', given) : given;
    const whole = part.facets ?? part.cells ?? all;
    const domain = domains.get(whole) ?? whole.filter((entry) => has(part.facets ? Math.floor(entry / sides) : entry));
    domains.set(whole, domain);
    return domain.length > 0 ? { ...part, [part.facets ? 'facets' : 'cells']: domain } : [];
  });
}

/** A scalar's constant, or a velocity's rigid motions. */
function modesOf({ free: [{ space, nodes }] }: Unknowns, size: number): Float64Array[] {
  const { mesh, components: n, reference } = space;
  const { min } = boundingBox(mesh);
  const axes = n > 1 || reference.piola ? [...min.keys()] : [0];
  const motions = axes.flatMap((a): ((x: number[]) => number[])[] => [
    () => axes.map((c) => Number(c === a)),
    ...axes
      .slice(0, a)
      .map((b) => (x: number[]) => axes.map((c) => (c === a ? x[b] - min[b] : c === b ? min[a] - x[a] : 0))),
  ]);
  return motions.map((motion) => {
    const [values, mode] = [interpolate(space, motion), new Float64Array(size)];
    nodes.forEach((node, k) => mode.set(values.subarray(n * node, n * (node + 1)), n * k));
    return mode;
  });
}
