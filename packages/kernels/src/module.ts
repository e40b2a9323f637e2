import { binary } from './generated/binary.js';
import { sharedMemory } from './heap/memory.js';
import { scriptKernel } from './team/script.js';

export type RawKernel = (task: number, tasks: number, ...args: number[]) => void;

export interface KernelModule {
  readonly module: WebAssembly.Module;
  /** A kernel is known to all threads by its place in these lists. */
  readonly names: readonly string[];
  readonly kernels: readonly RawKernel[];
}

let loaded: KernelModule | undefined;

/** The compiled kernels, instantiated for this thread on first use. */
export function kernelModule(): KernelModule {
  if (loaded) return loaded;
  const module = new WebAssembly.Module(Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)));
  const { exports } = new WebAssembly.Instance(module, { env: { memory: sharedMemory() } });
  const kernels = Object.values(exports) as RawKernel[];
  kernels.push(scriptKernel(sharedMemory(), kernels));
  return (loaded = { module, names: [...Object.keys(exports), 'followScripts'], kernels });
}
