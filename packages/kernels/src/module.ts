import { binary } from './generated/binary.js';
import { sharedMemory } from './heap/memory.js';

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
  const names = Object.keys(exports);
  return (loaded = { module, names, kernels: names.map((name) => exports[name] as RawKernel) });
}
