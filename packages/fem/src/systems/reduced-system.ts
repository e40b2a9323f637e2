import { Arena } from '@oseen/kernels';
import { blockMatrix, SparseMatrix, sumOf, type Matrix } from '@oseen/linalg';
import type { LinearSystem, SystemPart } from './linear-system.js';
import type { Unknowns } from './unknowns.js';

/** A system's matrix among its unknowns: the one that is solved with, for a correction to a start vector. */
export class ReducedSystem implements Disposable {
  readonly parts: readonly SystemPart[];
  /** All blocks. It does not know of blocked directions. */
  readonly matrix: Matrix;
  private readonly arena: Arena;

  /** Borrows both arguments. */
  constructor(
    readonly system: LinearSystem,
    readonly unknowns: Unknowns,
  ) {
    using arena = new Arena();
    this.parts = system.parts.map(({ row, column, matrix }) => {
      const reduced = arena.own(
        new SparseMatrix(unknowns.restriction(row, column, matrix.pattern).pattern, matrix.block),
      );
      return { row, column, matrix: reduced, revision: 0 };
    });
    const { free } = unknowns;
    this.matrix = blockMatrix(
      free.map((_, row) => free.map((_, column) => this.block(row, column))),
      free.map(({ size }) => size),
    );
    this.arena = arena.move();
  }

  /** The matrices whose sum is a block. */
  partsOf(row: number, column: number): SparseMatrix[] {
    return this.parts.filter((part) => part.row === row && part.column === column).map(({ matrix }) => matrix);
  }

  block(row: number, column: number): Matrix | undefined {
    const matrices = this.partsOf(row, column);
    return matrices.length > 1 ? sumOf(matrices) : matrices[0];
  }

  /** Updates the system, and takes over the matrices that changed. */
  update(): void {
    this.system.update();
    this.system.parts.forEach(({ row, column, matrix, revision }, k) => {
      const part = this.parts[k];
      if (part.revision !== revision) this.unknowns.restriction(row, column, matrix.pattern).apply(matrix, part.matrix);
      part.revision = revision;
    });
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
