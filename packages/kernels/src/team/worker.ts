import type { claim, SLOTS } from './claim.js';
import type { scriptKernel } from './script.js';

export interface WorkerSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly control: Int32Array;
  readonly args: Float64Array;
  /** Its number in the team, where the caller is 0. */
  readonly thread: number;
  /** Entry 0 turns 1 when this worker is to leave. */
  readonly dismissed: Int32Array;
  readonly slots: typeof SLOTS;
  /** How often to poll for work before sleeping. */
  readonly spins: number;
}

/** A worker's whole life. It is sent to the worker as text, so it may use nothing outside itself. */
export function serve(
  { module, memory, control, args, thread, dismissed, slots, spins }: WorkerSetup,
  follower: typeof scriptKernel,
  claimTask: typeof claim,
): void {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const kernels = Object.values(exports) as ((...values: number[]) => void)[];
  kernels.push(follower(memory, kernels));
  for (let idle = 0, served = 0; Atomics.load(dismissed, 0) === 0;) {
    const job = Atomics.load(control, slots.job);
    if (job !== served) {
      [served, idle] = [job, 0];
      const first = claimTask(control, slots, thread);
      if (first < 0) continue;
      // The job cannot end while this task is open, so its description is safe to read only now.
      const [run, values] = [kernels[control[slots.kernel]], [first, control[slots.tasks]]];
      for (let k = 0; k < control[slots.argumentCount]; k++) values.push(args[k]);
      let done = 0;
      for (; values[0] >= 0; values[0] = claimTask(control, slots, thread), done++) {
        try {
          run(...values);
        } catch {
          Atomics.store(control, slots.failed, 1);
        }
      }
      if (Atomics.sub(control, slots.unfinished, done) === done) Atomics.notify(control, slots.unfinished);
    } else if (control[slots.touched] < control[slots.toTouch]) {
      // An atomic "or" with 0 maps a page for writing, and changes nothing that another thread may be doing there.
      const page = new Int32Array(memory.buffer, 65536 * Atomics.add(control, slots.touched, 1), 16384);
      for (let word = 0; word < page.length; word += 1024) Atomics.or(page, word, 0);
    } else if (++idle > spins) Atomics.wait(control, slots.job, served, 1000);
  }
}
