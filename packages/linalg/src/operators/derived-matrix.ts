import type { SparsityPattern } from '../sparse/pattern.js';
import { SparseMatrix, type Block } from '../sparse/sparse-matrix.js';

/** A sparse matrix that is computed from others, which it borrows. Its pattern is found once. */
export class DerivedMatrix extends SparseMatrix {
  constructor(
    pattern: SparsityPattern,
    block: Block,
    private readonly compute: (values: Float64Array) => void,
  ) {
    super(pattern, block);
  }

  /** Follows a change of the values it was computed from. In a chain of derived matrices, refresh each in turn. */
  refresh(): this {
    this.compute(this.values);
    return this;
  }
}
