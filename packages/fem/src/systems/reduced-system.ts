import { Arena } from '@oseen/kernels';
import { blockMatrix, distributed, SparseMatrix, sumOf, type Matrix } from '@oseen/linalg';
import { broadcast, maxOverRanks } from '@oseen/linalg/internal';
import { FormError } from '../language/expression.js';
import type { LinearSystem, SystemPart } from './linear-system.js';
import type { Unknowns } from './unknowns.js';

/** A system's matrix among its unknowns: the one that is solved with, for a correction to a start vector. */
export class ReducedSystem implements Disposable {
  readonly parts: readonly SystemPart[];
  /** All blocks. It does not know of blocked directions. */
  readonly matrix: Matrix;
  /** Each part as it acts across processes. */
  private readonly operators: readonly Matrix[];
  private readonly arena: Arena;

  /** Borrows both arguments. */
  constructor(
    readonly system: LinearSystem,
    readonly unknowns: Unknowns,
  ) {
    using arena = new Arena();
    const { free, communicator } = unknowns;
    const layout = system.parts.map(({ row, column, matrix }) => [row, column, matrix.valuesPerEntry]).join(' ');
    const differs = Number(broadcast(layout, communicator) !== layout);
    if (maxOverRanks(differs, communicator)) throw new FormError('A term couples unknowns on some processes only.');
    this.parts = system.parts.map(({ row, column, matrix }) => {
      const reduced = arena.own(
        new SparseMatrix(unknowns.restriction(row, column, matrix.pattern).pattern, matrix.block),
      );
      return { row, column, matrix: reduced, revision: 0 };
    });
    this.operators = this.parts.map(({ row, column, matrix }) =>
      communicator.size === 1
        ? matrix
        : {
            ...arena.own(distributed(matrix, free[row].halo, free[column].halo)),
            forEachEntry: (visit) => matrix.forEachEntry(visit),
          },
    );
    this.matrix = blockMatrix(
      free.map((_, row) => free.map((_, column) => this.block(row, column))),
      free.map(({ size }) => size),
    );
    this.arena = arena.move();
  }

  /** The matrices whose sum is a block. On a part of a mesh, they are those among the local nodes. */
  partsOf(row: number, column: number): SparseMatrix[] {
    return this.parts.filter((part) => part.row === row && part.column === column).map(({ matrix }) => matrix);
  }

  block(row: number, column: number): Matrix | undefined {
    const matrices = this.operators.filter((_, k) => this.parts[k].row === row && this.parts[k].column === column);
    return matrices.length > 1 ? sumOf(matrices) : matrices[0];
  }

  /** Updates the system, and takes over the matrices that changed. */
  update(): void {
    this.system.update();
    const changed = Float64Array.from(this.system.parts, ({ revision }, k) =>
      Number(revision !== this.parts[k].revision),
    );
    this.unknowns.communicator.max(changed);
    this.system.parts.forEach(({ row, column, matrix, revision }, k) => {
      const part = this.parts[k];
      if (changed[k]) this.unknowns.restriction(row, column, matrix.pattern).apply(matrix, part.matrix);
      part.revision = revision;
    });
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
