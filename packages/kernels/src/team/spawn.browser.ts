import { claim } from './claim.js';
import { scriptKernel } from './script.js';
import { serve, type WorkerSetup } from './worker.js';

/** Memory can be shared only on an isolated page, and only a worker may wait for other threads. */
export const canSpawn = (): boolean => crossOriginIsolated && !('document' in globalThis);

/** How many threads can run at once here. */
export const availableThreads = (): number => (canSpawn() ? navigator.hardwareConcurrency : 1);

export function spawn(setup: WorkerSetup): void {
  const source = `onmessage = ({ data }) => { (${serve})(data, ${scriptKernel}, ${claim}); close(); }`;
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  new Worker(url).postMessage(setup);
  URL.revokeObjectURL(url);
}
