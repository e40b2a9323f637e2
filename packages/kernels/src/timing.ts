import { kernelModule } from './module.js';
import { listenToKernels } from './team/team.js';

/** Adds up the time that each kernel takes, by its name, until the result is disposed. */
export function timeKernels(): { readonly seconds: ReadonlyMap<string, number> } & Disposable {
  const seconds = new Map<string, number>();
  const listening = listenToKernels((kernel, _tasks, _values, elapsed) => {
    const name = kernelModule().names[kernel];
    seconds.set(name, (seconds.get(name) ?? 0) + elapsed);
  });
  return { ...listening, seconds };
}
