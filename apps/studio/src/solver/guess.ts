import { draftCase, draftText, readGeometryFiles } from '@oseen/dataflow';
import type { Files } from '../messages.js';
import { hostFor } from './host.js';

/** The case that `oseen init` writes for a mesh or a surface. */
export function guessedCase(file: string, files: Files): string {
  const host = hostFor(() => files);
  return draftText(draftCase(readGeometryFiles(host, { file }), { file }));
}
