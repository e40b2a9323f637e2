import { MeshError, type Mesh, type NoticeListener } from '@oseen/geometry';
import { encodeText } from './bytes.js';
import { FormatError } from './format-error.js';
import { isBinaryGmsh, isGmsh, readGmsh } from './gmsh/read.js';
import { gunzip, isGzip } from './gzip.js';
import { isMedit, readMedit } from './medit.js';
import { decodeText } from './text.js';

/** Just under the longest string that JavaScript engines allow. */
const MAX_MEBIBYTES = 500;
/** Meshes compress about tenfold at best. */
const MAX_INFLATION = 100;
const HEAD_BYTES = 65_536;

function unpack(bytes: Uint8Array, file: string): Uint8Array {
  const limit = MAX_MEBIBYTES * 2 ** 20;
  const content = isGzip(bytes) ? gunzip(bytes, file, Math.min(limit, MAX_INFLATION * bytes.length)) : bytes;
  if (content && content.length <= limit) return content;
  const problem = content
    ? `it exceeds the limit of ${MAX_MEBIBYTES} MiB`
    : `it inflates to more than ${MAX_INFLATION} times its size or ${MAX_MEBIBYTES} MiB, which are the limits`;
  throw new FormatError(file, undefined, problem, 'Use a coarser mesh, or an uncompressed binary format');
}

function readContent(bytes: Uint8Array, file: string, onNotice: NoticeListener): Mesh {
  const head = decodeText(bytes.subarray(0, HEAD_BYTES));
  const text = (): Uint8Array => encodeText(decodeText(bytes, onNotice));
  if (isBinaryGmsh(head)) return readGmsh(bytes, file, true, onNotice);
  if (isGmsh(head)) return readGmsh(text(), file, false, onNotice);
  if (isMedit(head)) return readMedit(text(), file, onNotice);
  if (head.startsWith('version https://git-lfs')) {
    throw new FormatError(file, undefined, 'it is a Git LFS pointer, not the mesh itself', 'Run "git lfs pull"');
  }
  const problem = bytes.length === 0 ? 'it is empty' : 'it is not in a known mesh format';
  throw new FormatError(file, undefined, problem, 'Save the mesh as Gmsh 2.2 or 4.1 (.msh), or as Medit text (.mesh)');
}

/**
 * Reads a Gmsh or Medit mesh of up to 500 MiB, gzipped or not. The format is told from the content, and `fileName`
 * only starts each message. Throws a `FormatError` for a bad file, and a `MeshError` for a bad mesh in a good file.
 */
export function readMesh(bytes: Uint8Array, fileName: string, onNotice?: NoticeListener): Mesh {
  try {
    return readContent(unpack(bytes, fileName), fileName, (message) => onNotice?.(`${fileName}: ${message}`));
  } catch (error) {
    throw error instanceof MeshError ? new MeshError(`${fileName}: ${error.message}`) : error;
  }
}
