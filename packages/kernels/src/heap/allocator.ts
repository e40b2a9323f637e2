import { MAX_PAGES, PAGE_BYTES } from './memory.js';

/** A cache line, so that threads on neighbouring arrays do not share one. */
const ALIGNMENT = 64;
/** The first page holds the module's constants; the last lets a SIMD load overhang the end of any array. */
const FIRST_ADDRESS = PAGE_BYTES;
const CAPACITY = (MAX_PAGES - 2) * PAGE_BYTES;

export interface Span {
  start: number;
  bytes: number;
}

/** The state of the shared heap, in bytes. */
export interface HeapUsage {
  /** Bytes that arenas hold now. */
  readonly used: number;
  /** The most they ever held. */
  readonly peak: number;
  readonly capacity: number;
}

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;

/** The problem does not fit in the 4 GiB that WebAssembly can address. */
export class HeapLimitError extends RangeError {
  override readonly name = 'HeapLimitError';

  constructor(readonly requested: number) {
    super(
      `Out of memory: ${mebibytes(requested)} more are needed, with ${mebibytes(used)} of the heap's ` +
        `${mebibytes(CAPACITY)} in use. Use more processes, a coarser mesh, or a method that stores less.`,
    );
  }
}

/** Sorted by address, and never adjacent. */
const gaps: Span[] = [{ start: FIRST_ADDRESS, bytes: CAPACITY }];
let used = 0;
let peak = 0;
let allocations = 0;

export const allocationCount = (): number => allocations;

/** How much of the shared heap is taken. */
export function heapUsage(): HeapUsage {
  return { used, peak, capacity: CAPACITY };
}

/** Takes the lowest gap that fits, which keeps the touched part of the memory small. */
export function allocate(size: number): Span {
  const bytes = Math.max(1, Math.ceil(size / ALIGNMENT)) * ALIGNMENT;
  const index = gaps.findIndex((gap) => gap.bytes >= bytes);
  if (index < 0) throw new HeapLimitError(bytes);
  const gap = gaps[index];
  const span = { start: gap.start, bytes };
  gap.start += bytes;
  gap.bytes -= bytes;
  if (gap.bytes === 0) gaps.splice(index, 1);
  allocations++;
  used += bytes;
  peak = Math.max(peak, used);
  return span;
}

export function release({ start, bytes }: Span): void {
  used -= bytes;
  const following = gaps.findIndex((gap) => gap.start > start);
  const index = following < 0 ? gaps.length : following;
  gaps.splice(index, 0, { start, bytes });
  mergeWithNext(index);
  mergeWithNext(index - 1);
}

function mergeWithNext(index: number): void {
  if (index < 0 || index + 1 >= gaps.length) return;
  const [gap, next] = [gaps[index], gaps[index + 1]];
  if (gap.start + gap.bytes !== next.start) return;
  gap.bytes += next.bytes;
  gaps.splice(index + 1, 1);
}
