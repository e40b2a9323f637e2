import { allocationCount } from './heap/allocator.js';
import type { Arena } from './heap/arena.js';
import { kernel } from './kernel.js';
import { listenToKernels } from './team/team.js';

/**
 * Runs `work`, and gives the kernel calls that it made as a script on the heap. There is none if it took memory,
 * which a later run could not count on. Whatever `work` does outside kernels is not in the script.
 */
export function recordKernels(arena: Arena, work: () => void): Float64Array | undefined {
  const script: number[] = [];
  const allocations = allocationCount();
  const listening = listenToKernels((index, tasks, values) => script.push(index, tasks, values.length, ...values));
  try {
    work();
  } finally {
    listening[Symbol.dispose]();
  }
  return allocationCount() === allocations ? arena.copy(Float64Array.from([...script, -1])) : undefined;
}

/** Each task follows one script from start to end. The table holds their byte offsets. */
export const followScripts = kernel<[table: Float64Array]>('followScripts');
