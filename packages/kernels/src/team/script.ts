import type { RawKernel } from '../module.js';

/**
 * The kernel that follows scripts: task k follows the one at entry k of a table of addresses. A script is a list of
 * calls, each (kernel, tasks, argument count, ...arguments), and ends with -1. All tasks of a call run on this thread.
 * Workers get this function as text, so it may use nothing outside itself.
 */
export function scriptKernel(memory: WebAssembly.Memory, kernels: readonly RawKernel[]): RawKernel {
  return (task, _tasks, table) => {
    const heap = new Float64Array(memory.buffer);
    for (let at = heap[table / 8 + task] / 8; heap[at] >= 0; at += 3 + heap[at + 2]) {
      const [run, tasks, values] = [kernels[heap[at]], heap[at + 1], heap.subarray(at + 3, at + 3 + heap[at + 2])];
      for (let k = 0; k < tasks; k++) run(k, tasks, ...values);
    }
  };
}
