import { CaseError, RunError } from '@oseen/dataflow';
import { MeshError } from '@oseen/geometry';
import { FormatError } from '@oseen/io';
import { HeapLimitError } from '@oseen/kernels';
import { RemoteError, SolveError } from '@oseen/linalg';

export const EXIT = { failed: 1, badInput: 2, interrupted: 130 } as const;

/** Arguments or files that the command cannot work with. */
export class InputError extends Error {}

/** Results that could not be written. */
export class OutputError extends Error {}

/** A computation that failed on some process, in that one's words. */
export class ReportedFailure extends Error {}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a file of that name is in the way',
  EACCES: 'permission is denied',
  EADDRINUSE: 'another program is using it',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
};

/** The cause of a file system error, in words. */
export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export function exitStatusOf(error: unknown): number {
  return [InputError, CaseError, FormatError, MeshError].some((kind) => error instanceof kind)
    ? EXIT.badInput
    : EXIT.failed;
}

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const foreseen =
    exitStatusOf(error) === EXIT.badInput ||
    [RunError, OutputError, ReportedFailure, RemoteError, HeapLimitError, SolveError].some(
      (kind) => error instanceof kind,
    );
  if (foreseen) return error.message;
  return process.env.OSEEN_DEBUG
    ? String(error.stack)
    : `${error.message} (Set OSEEN_DEBUG=1 to see where this arose.)`;
}
