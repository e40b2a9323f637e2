import { CaseError, type KeyPath } from '../case/case-error.js';
import { stage, type StageContext } from '../graph/stage.js';

/** How a simulation reaches the files that its case names. */
export interface Host {
  /** Throws an error with the cause if it cannot. */
  read(path: string): Uint8Array;
  /** The names in a folder, or undefined if the path is not that of a folder. */
  list?(path: string): readonly string[] | undefined;
  /** Anything that changes when the file does. It is asked at each change of the case. */
  stamp?(path: string): unknown;
}

export const hostStage = stage<Host>('host', () => ({
  read() {
    throw new Error('this simulation has no host to read files with; pass one in its options');
  },
}));

/** The bytes of the file that a key names. The stage is computed again when the file has changed. */
export function readFile({ read, use }: StageContext, path: string, key: KeyPath): Uint8Array {
  const host = use(hostStage);
  read(() => host.stamp?.(path));
  try {
    return host.read(path);
  } catch (error) {
    throw CaseError.at(key, `Cannot read "${path}": ${(error as Error).message}.`);
  }
}
