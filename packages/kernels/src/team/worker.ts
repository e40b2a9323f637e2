import type { scriptKernel } from './script.js';

/** Places in the control block. The two counters that threads contend for have a cache line each. */
export const SLOTS = { unclaimed: 0, unfinished: 16, kernel: 32, tasks: 33, argumentCount: 34, failed: 35 } as const;

export interface WorkerSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly control: Int32Array;
  readonly args: Float64Array;
  /** Entry 0 turns 1 when this worker is to leave. */
  readonly dismissed: Int32Array;
  readonly slots: typeof SLOTS;
  /** How often to poll for work before sleeping. */
  readonly spins: number;
}

/** A worker's whole life. It is sent to the worker as text, so it may use nothing outside itself. */
export function serve(
  { module, memory, control, args, dismissed, slots, spins }: WorkerSetup,
  follower: typeof scriptKernel,
): void {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const kernels = Object.values(exports) as ((...values: number[]) => void)[];
  kernels.push(follower(memory, kernels));
  for (let idle = 0; Atomics.load(dismissed, 0) === 0;) {
    const unclaimed = Atomics.load(control, slots.unclaimed);
    if (unclaimed === 0) {
      if (++idle > spins) Atomics.wait(control, slots.unclaimed, 0, 1000);
    } else if (Atomics.compareExchange(control, slots.unclaimed, unclaimed, unclaimed - 1) === unclaimed) {
      // The job cannot end while this task is open, so its description is safe to read only now.
      const tasks = control[slots.tasks];
      const values = [tasks - unclaimed, tasks];
      for (let k = 0; k < control[slots.argumentCount]; k++) values.push(args[k]);
      try {
        kernels[control[slots.kernel]](...values);
      } catch {
        Atomics.store(control, slots.failed, 1);
      }
      if (Atomics.sub(control, slots.unfinished, 1) === 1) Atomics.notify(control, slots.unfinished);
      idle = 0;
    }
  }
}
