import { FormatError } from '../format-error.js';
import { gunzip, isGzip } from './gzip.js';

/** Just under the longest string that JavaScript engines allow. */
const MAX_MEBIBYTES = 500;
/** Meshes compress about tenfold at best. */
const MAX_INFLATION = 100;

/** How many bytes the compressed parts of a file may still inflate to. */
export interface Allowance {
  /** Throws a `FormatError` once too many are spent. */
  spend(bytes: number): void;
}

/** What sets a kind of file apart. */
export interface Packing {
  /** It may inflate to this many bytes, however small it is. */
  readonly harmlessBytes: number;
  /** For one that is too large. */
  readonly remedy: string;
}

const MESH: Packing = { harmlessBytes: 0, remedy: 'Use a coarser mesh, or an uncompressed binary format' };

/** The content of a file, gzipped or not, within the limits on size. */
export function unpack(
  bytes: Uint8Array,
  file: string,
  { harmlessBytes, remedy } = MESH,
): { content: Uint8Array; allowance: Allowance } {
  const refuse = (problem: string): never => {
    throw new FormatError(file, undefined, problem, remedy);
  };
  const overflow = (): never =>
    refuse(`it inflates to more than ${MAX_INFLATION} times its size or ${MAX_MEBIBYTES} MiB, which are the limits`);
  if (bytes.length > MAX_MEBIBYTES * 2 ** 20) refuse(`it exceeds the limit of ${MAX_MEBIBYTES} MiB`);
  let left = Math.min(MAX_MEBIBYTES * 2 ** 20, Math.max(harmlessBytes, MAX_INFLATION * bytes.length));
  const content = isGzip(bytes) ? (gunzip(bytes, file, left) ?? overflow()) : bytes;
  return { content, allowance: { spend: (size) => void ((left -= size) < 0 && overflow()) } };
}

/** Refuses a file of settings that is too large to be one. */
export function checkSmall(bytes: Uint8Array, file: string): void {
  if (bytes.length <= 2 ** 20) return;
  throw new FormatError(
    file,
    undefined,
    'it exceeds the limit of 1 MiB for settings',
    'Check that it is the right file',
  );
}
