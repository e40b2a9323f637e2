/** A linear map. Matrices, direct solvers and preconditioners are all operators, so they nest freely. */
export interface Operator {
  readonly rows: number;
  readonly columns: number;
  /** y = A x. The vectors must not overlap. Those on the shared heap are used without a copy. */
  apply(x: Float64Array, y: Float64Array): void;
}

/** Hears of one entry of a matrix. Rows and columns count from 0. */
export type EntryVisitor = (row: number, column: number, value: number) => void;

/** An operator whose entries are known. */
export interface Matrix extends Operator {
  /** y += scale A x */
  accumulate(scale: number, x: Float64Array, y: Float64Array): void;
  /** Visits the stored entries, zeros too, in the same order each time. Entries at one position add up. */
  forEachEntry(visit: EntryVisitor): void;
}

/** An exact or approximate inverse of a matrix, which it borrows. */
export interface Inverse extends Operator, Disposable {
  /** Follows a change of the matrix's values, keeping the structure that was found for the old ones. */
  refresh(): void;
}

/** Kernels check no bounds, so every operator calls this before it hands them vectors. */
export function checkShapes(operator: Operator, x: Float64Array, y: Float64Array): void {
  if (x.length === operator.columns && y.length === operator.rows) return;
  throw new RangeError(
    `A ${operator.rows} by ${operator.columns} operator cannot map ${x.length} entries to ${y.length}.`,
  );
}
