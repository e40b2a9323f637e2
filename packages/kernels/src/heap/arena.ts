// Users get the types of `using` with ours, whatever their own `lib`.
/// <reference lib="esnext.disposable" preserve="true" />
import { allocate, release } from './allocator.js';
import { bufferHolding } from './memory.js';

/** The kinds of array that an arena holds. */
export type NumericArray = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

/** A SIMD load may start at an array's last entry. */
const OVERHANG = 16;

/**
 * Owns arrays on the shared heap, and other disposables, and frees them together, last first.
 * An array must not be used after its arena is disposed.
 *
 * @example
 * using arena = new Arena();
 * const x = arena.f64(1000);
 */
export class Arena implements Disposable {
  private owned: Disposable[] = [];

  f64(length: number): Float64Array {
    return this.uninitialized(length).fill(0);
  }

  f32(length: number): Float32Array {
    return this.view<Float32Array>(Float32Array, length).fill(0);
  }

  i32(length: number): Int32Array {
    return this.view<Int32Array>(Int32Array, length).fill(0);
  }

  u16(length: number): Uint16Array {
    return this.view<Uint16Array>(Uint16Array, length).fill(0);
  }

  u8(length: number): Uint8Array {
    return this.view<Uint8Array>(Uint8Array, length).fill(0);
  }

  /** Like `f64`, without the cost of zeroing: for an array that is written before it is read. */
  uninitialized(length: number): Float64Array {
    return this.view<Float64Array>(Float64Array, length);
  }

  /** A copy on the heap. */
  copy<T extends NumericArray>(source: T): T {
    const array = this.view(source.constructor as ArrayType<T>, source.length);
    array.set(source);
    return array;
  }

  /** Disposes `resource` with this arena. */
  own<T extends Disposable>(resource: T): T {
    this.owned.push(resource);
    return resource;
  }

  /** Hands everything to a new arena. A builder ends with this, so that it frees its arrays only if it throws. */
  move(): Arena {
    const heir = new Arena();
    heir.owned = this.owned.splice(0);
    return heir;
  }

  [Symbol.dispose](): void {
    for (const resource of this.owned.splice(0).reverse()) resource[Symbol.dispose]();
  }

  private view<T>(Type: ArrayType<T>, length: number): T {
    if (!Number.isInteger(length) || length < 0) throw new RangeError(`An array cannot have ${length} entries.`);
    const span = allocate(length * Type.BYTES_PER_ELEMENT);
    this.own({ [Symbol.dispose]: () => release(span) });
    return new Type(bufferHolding(span.start + span.bytes + OVERHANG), span.start, length);
  }
}
