// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { isOnHeap } from './heap/memory.js';
export { tasksFor, type Kernel } from './kernel.js';
export * as loops from './loops/index.js';
export { followScripts, recordKernels } from './recording.js';
export { prepareHeap } from './team/team.js';
export { timeKernels } from './timing.js';
