import { Assembler, CompiledForm, LinearSystem, testFunction, type Form } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import { Arena } from '@oseen/kernels';
import { sparseAxpy, blockMatrix, lu, sparseVector, sumOf, type Inverse, type SparseVector } from '@oseen/linalg';
import type { MhmData, MhmOseenOptions } from './problem.js';
import { submeshes } from './submeshes.js';
import { localTerms, type LocalTerms } from './terms.js';

/**
 * The local problems of some cells, as the blocks of one matrix. The thread team assembles and factors them side by
 * side, and one solve serves one load in each. A cell's vectors hold its velocity and then its pressure, by local nodes.
 */
export class LocalBatch implements Disposable {
  /** For each cell, where its entries lie in the matrix. */
  private readonly places: ReadonlyMap<number, Int32Array>;
  private readonly terms: LocalTerms;
  private readonly assembler: Assembler;
  private readonly factors: Inverse;
  private readonly arena: Arena;

  constructor(coarse: Mesh, depths: Int32Array, cells: readonly number[], options: Required<MhmOseenOptions>) {
    const parts = submeshes(coarse, depths, cells);
    this.terms = localTerms(parts, depths, options);
    const { spaces } = this.terms;
    this.places = new Map(
      cells.map((cell) => {
        const nodes = [...parts.nodesOf(spaces[1], cell)];
        const velocities = nodes.flatMap((node) => [2 * node, 2 * node + 1]);
        return [cell, Int32Array.from([...velocities, ...nodes.map((node) => spaces[0].size + node)])];
      }),
    );
    using arena = new Arena();
    this.assembler = arena.own(new Assembler(parts.mesh));
    const system = this.assembled(this.terms.matrix(), arena);
    const blocks = [0, 1].map((i) =>
      [0, 1].map((j) =>
        sumOf(system.parts.filter(({ row, column }) => row === i && column === j).map((part) => part.matrix)),
      ),
    );
    this.factors = arena.own(
      lu(
        blockMatrix(
          blocks,
          spaces.map(({ size }) => size),
        ),
      ),
    );
    this.arena = arena.move();
  }

  /** For each cell, (1, q). */
  means(): Map<number, SparseVector> {
    return this.byCell([testFunction(this.terms.spaces[1]).negated()]);
  }

  loads(data: MhmData): Map<number, SparseVector> {
    return this.byCell(this.terms.load(data));
  }

  /** The solutions for the loads of some cells. */
  solve(loads: ReadonlyMap<number, readonly SparseVector[]>): Map<number, Float64Array[]> {
    using arena = new Arena();
    const [b, x] = [arena.f64(this.factors.rows), arena.f64(this.factors.rows)];
    const jobs = [...loads].map(([cell, list]) => ({
      cell,
      list,
      places: this.places.get(cell) as Int32Array,
      solutions: [] as Float64Array[],
    }));
    for (let k = 0, waiting = jobs; (waiting = waiting.filter(({ list }) => k < list.length)).length > 0; k++) {
      b.fill(0);
      for (const { list, places } of waiting)
        sparseAxpy({ ...list[k], indices: list[k].indices.map((i) => places[i]) }, 1, b);
      this.factors.apply(b, x);
      for (const { places, solutions } of waiting) solutions.push(picked(x, places));
    }
    return new Map(jobs.map(({ cell, solutions }) => [cell, solutions]));
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  private assembled(form: Form, owner: Arena): LinearSystem {
    const system = owner.own(new LinearSystem(this.terms.spaces, [owner.own(new CompiledForm(this.assembler, form))]));
    system.update();
    return system;
  }

  private byCell(form: Form): Map<number, SparseVector> {
    using arena = new Arena();
    const { rightHandSide } = this.assembled(form, arena);
    return new Map([...this.places].map(([cell, places]) => [cell, sparseVector(picked(rightHandSide, places))]));
  }
}

function picked(values: Float64Array, places: Int32Array): Float64Array {
  const result = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) result[i] = values[places[i]];
  return result;
}
