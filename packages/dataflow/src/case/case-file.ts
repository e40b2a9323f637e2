import { decodeText, FormatError } from '@oseen/io';
import { isMap, isNode, isScalar, isSeq, LineCounter, parse, parseDocument } from 'yaml';
import { CaseError, type KeyPath } from './case-error.js';

const MAX_MEBIBYTES = 1;

/** A case as it stands in a file, not yet checked. */
export interface CaseFile {
  readonly content: unknown;
  /** The line of a key, or of the nearest one above it that the file has. */
  lineOf(path: KeyPath): number | undefined;
}

/** Reads YAML or JSON of up to 1 MiB, in any common encoding. */
export function readCaseFile(bytes: Uint8Array, file: string): CaseFile {
  if (bytes.length > MAX_MEBIBYTES * 2 ** 20) {
    throw new FormatError(
      file,
      undefined,
      `it is over ${MAX_MEBIBYTES} MiB, too large for a case`,
      'Give the YAML file that names the mesh',
    );
  }
  const lines = new LineCounter();
  // Editors and word processors put in spaces and quotes that YAML takes for text.
  const text = decodeText(bytes)
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/[“”]/g, '"')
    .replaceAll('\u2212', '-');
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, merge: true, logLevel: 'silent' });
  const [error] = document.errors;
  if (error) {
    const remedy =
      'Indent with spaces, put a space after each colon, and quote text that starts with * or holds a comma or colon';
    throw new FormatError(
      file,
      { line: lines.linePos(error.pos[0]).line },
      `this is not valid YAML: ${error.message}`,
      remedy,
    );
  }
  if (!isMap(document.contents))
    throw new FormatError(file, undefined, 'it holds no case', 'A case has the keys mesh, fluid and boundaries');
  let content: unknown;
  try {
    content = document.toJS();
  } catch (cause) {
    throw new FormatError(file, undefined, (cause as Error).message, 'Quote text that starts with *');
  }

  const lineOf = (path: KeyPath): number | undefined => {
    let [node, offset]: [unknown, number | undefined] = [document.contents, undefined];
    for (const step of path) {
      const pair = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step))
        : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const mark = pair?.key ?? node;
      if (isNode(mark)) offset = mark.range?.[0];
    }
    return offset === undefined ? undefined : lines.linePos(offset).line;
  };
  return { content, lineOf };
}

/** A value as it would be read in a case file. */
export function readValue(path: string, text: string): unknown {
  try {
    return parse(text, { logLevel: 'error' });
  } catch {
    throw CaseError.at(path.split('.'), `${text} is not a YAML value. Close its brackets, or quote it.`);
  }
}
