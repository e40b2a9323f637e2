import { Arena, type NumericArray } from './heap/arena.js';
import { isOnHeap } from './heap/memory.js';
import { kernelModule } from './module.js';
import { runTasks } from './team/team.js';

type Argument = number | NumericArray;

/**
 * A WebAssembly loop, split into `tasks` parts that the thread team shares. It checks no bounds. An array that is
 * not on the heap is copied there and back.
 */
export type Kernel<Arguments extends Argument[]> = (tasks: number, ...args: Arguments) => void;

/** Below this many multiply-adds, handing work to another thread costs more than it saves. */
const WORK_PER_TASK = 16_384;
const MAX_TASKS = 32;

/** How many tasks to split `work` multiply-adds into. It ignores the team's size, so sums do not depend on that. */
export function tasksFor(work: number): number {
  return Math.max(1, Math.min(MAX_TASKS, Math.floor(work / WORK_PER_TASK)));
}

/** Gives types to a function that assembly/index.ts exports. */
export function kernel<Arguments extends Argument[]>(name: string): Kernel<Arguments> {
  let index = -1;
  return (tasks, ...args) => {
    if (index < 0) index = kernelModule().names.indexOf(name);
    if (index < 0) throw new Error(`There is no kernel ${name}. Build @oseen/kernels again.`);
    if (args.some(isOffHeap)) runOnCopies(index, tasks, args);
    else runTasks(index, tasks, args.map(addressOf));
  };
}

const isOffHeap = (value: Argument): value is NumericArray => typeof value !== 'number' && !isOnHeap(value);

const addressOf = (value: Argument): number => (typeof value === 'number' ? value : value.byteOffset);

function runOnCopies(index: number, tasks: number, args: readonly Argument[]): void {
  using arena = new Arena();
  const copies = new Map<Argument, NumericArray>();
  for (const array of args.filter(isOffHeap)) if (!copies.has(array)) copies.set(array, arena.copy(array));
  const addresses = args.map((value) => addressOf(copies.get(value) ?? value));
  runTasks(index, tasks, addresses);
  for (const [array, copy] of copies) (array as NumericArray).set(copy);
}
