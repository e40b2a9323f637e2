import { Arena } from '@oseen/kernels';
import { loops, tasksFor } from '@oseen/kernels/internal';
import { checkShapes, type EntryVisitor, type Matrix } from '../operator.js';
import type { SparsityPattern } from './pattern.js';

/** What one entry of a pattern stands for, in vectors that interleave their components node by node. */
export interface Block {
  readonly rows: number;
  readonly columns: number;
  /** The block is a multiple of the identity and stores one value: one scalar matrix serves all components. */
  readonly shared: boolean;
}

/** A block of one value that serves all components. */
export const sharedBlock = (components: number): Block => ({ rows: components, columns: components, shared: true });

/** A block that stores all its values. */
export const denseBlock = (rows: number, columns: number): Block => ({ rows, columns, shared: rows * columns === 1 });

/** A matrix in compressed rows (CSR), whose entries are scalars by default, or blocks. */
export class SparseMatrix implements Matrix, Disposable {
  readonly rows: number;
  readonly columns: number;
  readonly valuesPerEntry: number;
  /** In the pattern's order, dense blocks by rows. They start at zero and are the owner's to change. */
  readonly values: Float64Array;
  private readonly arena = new Arena();

  constructor(
    readonly pattern: SparsityPattern,
    readonly block: Block = sharedBlock(1),
  ) {
    this.rows = pattern.rows * block.rows;
    this.columns = pattern.columns * block.columns;
    this.valuesPerEntry = block.shared ? 1 : block.rows * block.columns;
    this.values = this.arena.f64(pattern.entries * this.valuesPerEntry);
    this.arena.own(pattern.retain());
  }

  apply(x: Float64Array, y: Float64Array): void {
    this.multiply(1, x, 0, y);
  }

  /** With `chosen`, only in those rows of the pattern, which must be distinct and are not checked. */
  accumulate(scale: number, x: Float64Array, y: Float64Array, chosen?: Int32Array): void {
    this.multiply(scale, x, 1, y, chosen);
  }

  forEachEntry(visit: EntryVisitor): void {
    const { rows, rowStart, columnIndex } = this.pattern;
    const { rows: height, columns: width, shared } = this.block;
    for (let i = 0; i < rows; i++) {
      for (let r = 0; r < height; r++) {
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          const [row, column] = [height * i + r, width * columnIndex[k]];
          if (shared) visit(row, column + r, this.values[k]);
          else for (let c = 0; c < width; c++) visit(row, column + c, this.values[(k * height + r) * width + c]);
        }
      }
    }
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }

  /** y = a A x + b y. With `chosen`, only in those rows, as in `accumulate`. */
  multiply(a: number, x: Float64Array, b: 0 | 1, y: Float64Array, chosen?: Int32Array): void {
    checkShapes(this, x, y);
    const { rows, rowStart, columnIndex } = this.pattern;
    const { block, values } = this;
    const tasks = tasksFor(values.length);
    const csr = [chosen?.length ?? rows, chosen ?? 0, rowStart, columnIndex, values] as const;
    if (block.shared) loops.sharedProduct(tasks, ...csr, block.rows, a, x, b, y);
    else loops.blockProduct(tasks, ...csr, block.rows, block.columns, a, x, b, y);
  }
}
