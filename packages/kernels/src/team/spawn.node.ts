import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { claim } from './claim.js';
import { scriptKernel } from './script.js';
import { serve, type WorkerSetup } from './worker.js';

export const canSpawn = (): boolean => true;

/** How many threads can run at once here. */
export const availableThreads = (): number => availableParallelism();

export function spawn(setup: WorkerSetup): void {
  const source = `(${serve})(require('node:worker_threads').workerData, ${scriptKernel}, ${claim})`;
  // The parent's flags could make the source a module, where `require` does not exist.
  new Worker(source, { eval: true, workerData: setup, execArgv: [] }).unref();
}
