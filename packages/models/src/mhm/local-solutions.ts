import type { Mesh } from '@oseen/geometry';
import type { SparseVector } from '@oseen/linalg';
import { LocalBatch } from './local-batch.js';
import type { Multipliers } from './multipliers.js';
import type { MhmData, MhmOseenOptions } from './problem.js';
import { sidesOf } from './skeleton.js';

/** Enough to repay the compiling of a form, and few enough that a change in one cell solves little else. */
const SUBCELLS_PER_BATCH = 2048;

/** One cell's three families of local solutions, (28) to (30). */
export interface LocalSolution {
  /** Those of the cell's multipliers, and then (1, q). */
  readonly loads: readonly SparseVector[];
  /** The solution for each load. */
  readonly bases: readonly Float64Array[];
  readonly forced: Float64Array;
}

/** How many cells had each kind of work. */
export interface LocalWork {
  readonly factored: number;
  readonly basesFound: number;
  readonly forced: number;
}

interface Entry extends Partial<LocalSolution> {
  readonly depth: number;
  readonly batch: LocalBatch;
  readonly mean: SparseVector;
  /** What the bases and the forced solution were found for. */
  readonly subfaces?: string;
  readonly data?: MhmData;
}

function groupedBy<Key>(cells: readonly number[], keyOf: (cell: number) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const cell of cells) (groups.get(keyOf(cell)) ?? groups.set(keyOf(cell), []).get(keyOf(cell)))?.push(cell);
  return groups;
}

/** The local solutions of all cells, each kept until its submesh, its subfaces or the data change. */
export class LocalSolutions implements Disposable {
  private readonly entries: Entry[] = [];
  private readonly batches = new Set<LocalBatch>();

  constructor(
    private readonly mesh: Mesh,
    private readonly options: Required<MhmOseenOptions>,
  ) {}

  update(depths: Int32Array, multipliers: Multipliers, data: MhmData): { solutions: LocalSolution[]; work: LocalWork } {
    const { entries } = this;
    const cells = [...depths.keys()];
    const resplit = cells.filter((cell) => entries[cell]?.depth !== depths[cell]);
    this.factor(resplit, depths);

    const subfaces = cells.map((cell) =>
      JSON.stringify(sidesOf(this.mesh, cell).map(({ face }) => multipliers.subfaces(face))),
    );
    const recut = cells.filter((cell) => entries[cell].subfaces !== subfaces[cell]);
    for (const [batch, members] of groupedBy(recut, (cell) => entries[cell].batch)) {
      const loads = new Map(members.map((cell) => [cell, [...multipliers.loadsOn(cell), entries[cell].mean]]));
      for (const [cell, bases] of batch.solve(loads))
        entries[cell] = { ...entries[cell], loads: loads.get(cell), bases, subfaces: subfaces[cell] };
    }

    const reloaded = cells.filter((cell) => entries[cell].data !== data);
    for (const [batch, members] of groupedBy(reloaded, (cell) => entries[cell].batch)) {
      const loads = batch.loads(data);
      for (const [cell, [forced]] of batch.solve(
        new Map(members.map((cell) => [cell, [loads.get(cell) as SparseVector]])),
      ))
        entries[cell] = { ...entries[cell], forced, data };
    }
    const work = { factored: resplit.length, basesFound: recut.length, forced: reloaded.length };
    return { solutions: entries as LocalSolution[], work };
  }

  [Symbol.dispose](): void {
    this.entries.length = 0;
    this.dropUnused();
  }

  private factor(cells: readonly number[], depths: Int32Array): void {
    let subcells = 0;
    const numbers = new Map(
      cells.map((cell) => [cell, Math.floor((subcells += 4 ** depths[cell]) / SUBCELLS_PER_BATCH)]),
    );
    for (const members of groupedBy(cells, (cell) => numbers.get(cell)).values()) {
      const batch = new LocalBatch(this.mesh, depths, members, this.options);
      this.batches.add(batch);
      for (const [cell, mean] of batch.means()) this.entries[cell] = { depth: depths[cell], batch, mean };
    }
    this.dropUnused();
  }

  private dropUnused(): void {
    const used = new Set(this.entries.map(({ batch }) => batch));
    for (const batch of this.batches) if (!used.has(batch) && this.batches.delete(batch)) batch[Symbol.dispose]();
  }
}
