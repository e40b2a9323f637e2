export const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;

let memory: WebAssembly.Memory | undefined;
// A shared memory hands out a new buffer each time it grows, and views on the older ones stay valid.
const buffers = new WeakSet<object>();

/** The one memory that all kernels and threads of this process work on. */
export function sharedMemory(): WebAssembly.Memory {
  return (memory ??= new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true }));
}

/** A buffer over the memory, which grows to hold at least `bytes`. */
export function bufferHolding(bytes: number): ArrayBufferLike {
  const pages = sharedMemory().buffer.byteLength / PAGE_BYTES;
  const needed = Math.ceil(bytes / PAGE_BYTES);
  // Pages cost nothing until they are touched, while each growth interrupts every thread.
  if (needed > pages) sharedMemory().grow(Math.min(MAX_PAGES, Math.max(needed, 2 * pages)) - pages);
  const { buffer } = sharedMemory();
  buffers.add(buffer);
  return buffer;
}

/** Whether kernels can work on this array where it lies. */
export function isOnHeap(array: ArrayBufferView): boolean {
  return buffers.has(array.buffer);
}
