import { Document, isCollection, isMap, isNode, isScalar, visit } from 'yaml';
import type { KeyPath } from '../case/case-error.js';
import type { CaseInput } from '../case/schema/case.js';

/** A case that was written for a user, with what its author has to say about it. */
export interface CaseDraft {
  readonly input: CaseInput;
  /** Lines that go above the case. */
  readonly preface: readonly string[];
  /** Remarks on single keys. Those on guessed values start with "Guess". Of two on one key, the later one holds. */
  readonly remarks: readonly (readonly [KeyPath, string])[];
  /** What an imported file says and the case does not. */
  readonly omissions: readonly string[];
}

const comment = (lines: readonly string[]): string =>
  lines.map((line) => ` ${line.replace(/[\p{Cc}\u2028\u2029]/gu, '?')}`).join('\n');

/** The draft as YAML, with its remarks as comments. */
export function draftText({ input, preface, remarks, omissions }: CaseDraft): string {
  const document = new Document(input, { aliasDuplicateObjects: false });
  visit(document, {
    Collection(_, node, ancestors) {
      node.flow = ancestors.filter(isCollection).length > 1;
    },
  });
  for (const [path, remark] of remarks) {
    const parent = document.getIn(path.slice(0, -1), true);
    const pair = isMap(parent) && parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1));
    if (pair && isNode(pair.key)) pair.key.commentBefore = comment(remark.split('\n'));
  }
  if (isMap(document.contents)) {
    for (const { key } of document.contents.items.slice(1)) if (isNode(key)) key.spaceBefore = true;
  }
  document.commentBefore = comment(preface);
  if (omissions.length > 0) document.comment = comment(['Not carried over:', ...omissions.map((line) => `- ${line}`)]);
  return document.toString({ lineWidth: 0 });
}
