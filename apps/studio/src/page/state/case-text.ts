import { readCaseFile, withValue, type KeyPath } from '@oseen/dataflow';
import { differences } from '@oseen/dataflow/internal';
import { isMap, isScalar, parseDocument, stringify, type Document } from 'yaml';

export type Edit = readonly [path: KeyPath, value: unknown];

/** The keys and values of a case's text. Throws a `FormatError` if it is no YAML. */
export const contentOf = (text: string, name: string): unknown =>
  readCaseFile(new TextEncoder().encode(text), name).content;

/** YAML tells the key 3 from the key "3", and a case does not. */
function spelledAsIn(document: Document, path: KeyPath): unknown[] {
  return path.reduce<unknown[]>((above, step) => {
    const parent = document.getIn(above, true);
    const keys = isMap(parent) ? parent.items.map(({ key }) => (isScalar(key) ? key.value : key)) : [];
    return [...above, keys.find((key) => String(key) === String(step)) ?? step];
  }, []);
}

function editedInPlace(text: string, edits: readonly Edit[]): string {
  const document = parseDocument(text, { merge: true });
  for (const [path, value] of edits) {
    const keys = spelledAsIn(document, path);
    if (value === null) document.deleteIn(keys);
    else document.setIn(keys, typeof value === 'object' ? document.createNode(value, { flow: true }) : value);
  }
  return document.toString({ lineWidth: 0 });
}

/** The text with keys set, or removed by null. Comments and layout stay, unless aliases would spread an edit. */
export function edited(text: string, edits: readonly Edit[]): string {
  const wanted = edits.reduce((content, [path, value]) => withValue(content, path, value), contentOf(text, 'The case'));
  try {
    const kept = editedInPlace(text, edits);
    if (differences(wanted, contentOf(kept, 'The case')).length === 0) return kept;
  } catch {
    // The path leads through an alias.
  }
  return stringify(wanted, { aliasDuplicateObjects: false, lineWidth: 0 });
}
