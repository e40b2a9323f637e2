import { readCaseFile, type Host } from '@oseen/dataflow';
import { filesNamedBy, geometryFilesAt } from '@oseen/dataflow/internal';
import { decodeText, FormatError } from '@oseen/io';
import { statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { listFolder, readInput } from '../files.js';

export interface ServedCase {
  readonly name: string;
  readonly text: string;
  /** Where each file that the case names is, by the path that the case gives. Those that are missing are left out. */
  readonly files: ReadonlyMap<string, string>;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Of a folder, only the files that a run would read. */
function meshFiles(host: Host, path: string): string[] {
  try {
    return geometryFilesAt(host, path, true);
  } catch (error) {
    if (error instanceof FormatError) return [];
    throw error;
  }
}

/** Reads a case as it is now. It must be YAML, but need not be valid: the studio is a place to put it right. */
export function readServedCase(casePath: string): ServedCase {
  const bytes = readInput(casePath);
  const named = filesNamedBy(readCaseFile(bytes, casePath).content);
  const locate = (path: string): string => resolve(dirname(casePath), path);
  const host: Host = { read: (path) => readInput(locate(path)), list: (path) => listFolder(locate(path)) };
  const paths = named.flatMap(({ key, path }) => (key.join('.') === 'mesh.file' ? meshFiles(host, path) : path));
  const places = paths.map((path) => [path, locate(path)] as const);
  return {
    name: basename(casePath, extname(casePath)),
    text: decodeText(bytes),
    files: new Map(places.filter(([, place]) => isFile(place))),
  };
}
