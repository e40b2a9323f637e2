// The shared heap
export { HeapLimitError, heapUsage, type HeapUsage } from './heap/allocator.js';
export { Arena, type NumericArray } from './heap/arena.js';

// The thread team
export { availableThreads } from '#spawn';
export { threadCount, useThreads } from './team/team.js';
