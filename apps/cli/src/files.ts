import { readGeometryFiles, type Host } from '@oseen/dataflow';
import type { Mesh, Surface } from '@oseen/geometry';
import type { ReadMeshOptions } from '@oseen/io';
import { readdirSync, readFileSync } from 'node:fs';
import { causeOf, InputError } from './errors.js';
import { say } from './terminal/terminal.js';

export function readInput(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

/** The names in a folder, or undefined if there is no such folder. */
export function listFolder(path: string): string[] | undefined {
  try {
    return readdirSync(path);
  } catch {
    return undefined;
  }
}

/** For paths as the command line gives them. */
export const workingFolder: Host = { read: readInput, list: listFolder };

/** The mesh or the surface in a file or a folder. */
export const readGeometryAt = (file: string, options?: ReadMeshOptions): Mesh | Surface =>
  readGeometryFiles(workingFolder, { file }, { ...options, onNotice: say });
