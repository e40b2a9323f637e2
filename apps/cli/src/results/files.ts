import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, OutputError } from '../errors.js';

export const PARTIAL = '.partial';

const RESUME = 'go on with --resume';

/** Runs a write, and names the file and the cause if it fails. */
export function writing(path: string, write: () => void, wayOn = RESUME): void {
  try {
    write();
  } catch (error) {
    throw new OutputError(
      `Cannot write ${path}: ${causeOf(error)}. What was written before is whole. Make room or put that right, and ${wayOn}.`,
    );
  }
}

/** Replaces a file in one step, so that a crash or a full disk leaves either the old one or the new. */
export function writeAtomically(path: string, content: string | Uint8Array, wayOn = RESUME): void {
  const write = (): void => {
    try {
      writeFileSync(path + PARTIAL, content, { flush: true });
      renameSync(path + PARTIAL, path);
    } finally {
      rmSync(path + PARTIAL, { force: true });
    }
  };
  writing(path, write, wayOn);
}

/** The same in a folder that may not be there yet. */
export function writeInFolder(path: string, content: Uint8Array): void {
  writing(path, () => mkdirSync(dirname(path), { recursive: true }));
  writeAtomically(path, content);
}
