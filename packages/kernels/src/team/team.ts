import { availableThreads, canSpawn, spawn } from '#spawn';
import { bufferHolding, MAX_PAGES, PAGE_BYTES, sharedMemory } from '../heap/memory.js';
import { kernelModule } from '../module.js';
import { claim, SLOTS } from './claim.js';

const MAX_THREADS = 256;
const MAX_ARGUMENTS = 32;
/** A share of the tasks is held in one word. */
const MAX_TASKS = 2 ** 15 - 1;
/** Some 100 microseconds: enough to bridge the gap between two kernels, too little to starve another process. */
const SPINS = 20_000;

interface Board {
  readonly control: Int32Array;
  readonly args: Float64Array;
}

let board: Board | undefined;
/** Each worker's dismissal flag. */
const workers: Int32Array[] = [];
const leases = new Set<{ readonly threads: number }>();

/** The number of threads that kernels run on now, the caller's included. */
export function threadCount(): number {
  return workers.length + 1;
}

/**
 * Runs kernels on `threads` threads until the result is disposed. Users of one process share a team, as large as
 * the largest request. Where memory cannot be shared, the team stays at one thread.
 */
export function useThreads(threads: number): Disposable {
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
    throw new RangeError(`The number of threads must be a whole number from 1 to ${MAX_THREADS}, not ${threads}.`);
  }
  const lease = { threads };
  leases.add(lease);
  resizeTeam();
  return {
    [Symbol.dispose]() {
      if (leases.delete(lease)) resizeTeam();
    },
  };
}

/**
 * Has idle threads map the first `bytes` of the heap. The first touch of a page costs microseconds, which otherwise
 * fall on the thread that sets a problem up.
 */
export function prepareHeap(bytes: number): void {
  if (!board || workers.length === 0) return;
  // Each thread may overshoot by a page.
  const pages = Math.min(MAX_PAGES - MAX_THREADS, Math.floor(bytes / PAGE_BYTES));
  bufferHolding((pages + MAX_THREADS) * PAGE_BYTES);
  Atomics.store(board.control, SLOTS.toTouch, pages);
  Atomics.notify(board.control, SLOTS.job);
}

function resizeTeam(): void {
  const wanted = Math.max(1, ...[...leases].map((lease) => lease.threads)) - 1;
  if (wanted === workers.length || !canSpawn()) return;
  board ??= {
    control: new Int32Array(new SharedArrayBuffer(4 * (SLOTS.shares + 16 * MAX_THREADS))),
    args: new Float64Array(new SharedArrayBuffer(8 * MAX_ARGUMENTS)),
  };
  for (const dismissed of workers.splice(wanted)) Atomics.store(dismissed, 0, 1);
  Atomics.notify(board.control, SLOTS.job);
  while (workers.length < wanted) {
    const dismissed = new Int32Array(new SharedArrayBuffer(4));
    const [{ module }, thread] = [kernelModule(), threadCount()];
    // A thread beyond the cores could only spin in the place of one that has work.
    const spins = thread < availableThreads() ? SPINS : 0;
    spawn({ ...board, module, memory: sharedMemory(), thread, dismissed, slots: SLOTS, spins });
    workers.push(dismissed);
  }
}

type Listener = (kernel: number, tasks: number, values: readonly number[], seconds: number) => void;
let listener: Listener | undefined;

/** Tells of each finished kernel call until the result is disposed. */
export function listenToKernels(next: Listener): Disposable {
  const before = listener;
  listener = next;
  return { [Symbol.dispose]: () => void (listener = before) };
}

export function runTasks(kernel: number, tasks: number, values: readonly number[]): void {
  if (!listener) return shareTasks(kernel, tasks, values);
  const started = performance.now();
  shareTasks(kernel, tasks, values);
  listener(kernel, tasks, values, (performance.now() - started) / 1000);
}

/**
 * Runs all tasks of a kernel, and returns when they are done. Threads claim tasks as they come free, so a worker
 * that is still starting, or has no core, holds nobody up.
 */
function shareTasks(kernel: number, tasks: number, values: readonly number[]): void {
  const run = kernelModule().kernels[kernel];
  if (!board || workers.length === 0 || tasks < 2 || tasks > MAX_TASKS) {
    for (let task = 0; task < tasks; task++) run(task, tasks, ...values);
    return;
  }
  const { control, args } = board;
  args.set(values);
  control[SLOTS.kernel] = kernel;
  control[SLOTS.tasks] = tasks;
  control[SLOTS.argumentCount] = values.length;
  control[SLOTS.failed] = 0;
  Atomics.store(control, SLOTS.unfinished, tasks);
  const threads = (control[SLOTS.threads] = threadCount());
  const start = (thread: number): number => Math.ceil((thread * tasks) / threads);
  for (let thread = 0; thread < threads; thread++)
    Atomics.store(control, SLOTS.shares + 16 * thread, (start(thread) << 16) | start(thread + 1));
  Atomics.add(control, SLOTS.job, 1);
  Atomics.notify(control, SLOTS.job);

  let done = 0;
  for (let task; (task = claim(control, SLOTS, 0)) >= 0; done++) {
    try {
      run(task, tasks, ...values);
    } catch {
      Atomics.store(control, SLOTS.failed, 1);
    }
  }
  Atomics.sub(control, SLOTS.unfinished, done);
  for (let idle = 0, unfinished; (unfinished = Atomics.load(control, SLOTS.unfinished)) > 0; idle++) {
    if (idle > SPINS) Atomics.wait(control, SLOTS.unfinished, unfinished);
  }
  if (Atomics.load(control, SLOTS.failed)) throw new Error(`The kernel ${kernelModule().names[kernel]} trapped.`);
}
