import { Arena } from '@oseen/kernels';

/** Compressed rows that a kernel appends to, and whose final size is not known beforehand. */
export class GrowingTriangle implements Disposable {
  arrays: readonly [rowStart: Int32Array, columnIndex: Int32Array, values: Float64Array];
  private arena: Arena;

  constructor(
    private readonly rows: number,
    capacity: number,
  ) {
    using arena = new Arena();
    this.arrays = [arena.i32(rows + 1), arena.i32(capacity), arena.uninitialized(capacity)];
    this.arena = arena.move();
  }

  get capacity(): number {
    return this.arrays[1].length;
  }

  /** How many entries lie in the rows before this one. */
  entriesBefore(row: number): number {
    return this.arrays[0][row];
  }

  /** Grows, if need be, so that `row` fits however long it is. */
  makeRoomFor(row: number): void {
    const needed = this.entriesBefore(row) + this.rows;
    if (needed <= this.capacity) return;
    const larger = new GrowingTriangle(this.rows, Math.ceil(1.5 * needed));
    larger.arrays.forEach((array, k) => array.set(this.arrays[k]));
    this.arena[Symbol.dispose]();
    [this.arrays, this.arena] = [larger.arrays, larger.arena];
  }

  [Symbol.dispose](): void {
    this.arena[Symbol.dispose]();
  }
}
