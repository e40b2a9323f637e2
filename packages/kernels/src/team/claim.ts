/** Places in the control block. What threads contend for has a cache line of its own. */
export const SLOTS = {
  /** Counts the jobs, and wakes the workers. */
  job: 0,
  unfinished: 16,
  kernel: 32,
  tasks: 33,
  argumentCount: 34,
  threads: 35,
  failed: 36,
  /** How many pages of 64 KiB have been touched ahead of their use, and how many should be. */
  touched: 48,
  toTouch: 49,
  /** From here, one line for each thread: its unclaimed tasks, as `first << 16 | end`. */
  shares: 64,
} as const;

/**
 * Claims a task, or gives -1. Each thread has the same share of every job, whose data then stay in its cache; once that
 * is done, it takes from the far end of the others'. Workers get this function as text.
 */
export function claim(control: Int32Array, slots: typeof SLOTS, thread: number): number {
  const threads = control[slots.threads];
  for (let k = 0; k < threads; k++) {
    const share = slots.shares + 16 * ((thread + k) % threads);
    for (let open; (open = Atomics.load(control, share)) >> 16 < (open & 0xffff);) {
      if (Atomics.compareExchange(control, share, open, k === 0 ? open + 0x10000 : open - 1) === open)
        return k === 0 ? open >> 16 : (open & 0xffff) - 1;
    }
  }
  return -1;
}
