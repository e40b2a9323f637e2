export { availableThreads } from '#spawn';
export { HeapLimitError, heapUsage, type HeapUsage } from './heap/allocator.js';
export { Arena, type NumericArray } from './heap/arena.js';
export { isOnHeap } from './heap/memory.js';
export { tasksFor, type Kernel } from './kernel.js';
export * as loops from './loops/index.js';
export { followScripts, recordKernels } from './recording.js';
export { prepareHeap, threadCount, useThreads } from './team/team.js';
export { timeKernels } from './timing.js';
