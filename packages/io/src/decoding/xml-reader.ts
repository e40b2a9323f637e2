import type { Scanner } from './scanner.js';

// XML is read from bytes, one tag at a time: VTK files hold raw data, and a Dolfin mesh has millions of tags.

export interface XmlTag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** Where it starts in the file. */
  readonly offset: number;
}

export interface XmlElement extends XmlTag {
  readonly children: XmlElement[];
  /** Where its first text starts and ends in the file. */
  text?: readonly [start: number, end: number];
}

export interface XmlVisitor {
  /** Returns true to stop reading just after this tag. */
  open(tag: XmlTag): unknown;
  close?(name: string): void;
  text?(start: number, end: number): void;
}

const [OPEN, CLOSE, SLASH, QUESTION, BANG, DASH, QUOTE, APOSTROPHE] = new TextEncoder().encode(`<>/?!-"'`);
const LONGEST_TAG = 65_536;
const DEEPEST = 100;
const NAME = /\/?([^\s/]*)/y;
const ATTRIBUTE = /\s*([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const decoder = new TextDecoder();

export const unescapeXml = (text: string): string =>
  text.includes('&')
    ? text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w{2,4}));/gi, (whole, code?: string, name?: string) =>
        code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name ?? '') ?? whole),
      )
    : text;

/** What stands between < and >. The scanner moves past it. */
function tagText(scanner: Scanner): string {
  const { bytes, start } = scanner;
  let end = start + 1;
  for (let quote = 0; quote > 0 || bytes[end] !== CLOSE; end++) {
    if (end >= bytes.length) scanner.failTruncated();
    if (end - start > LONGEST_TAG) scanner.fail('a tag or a quotation in it is not closed');
    if (bytes[end] === quote) quote = 0;
    else if (quote === 0 && (bytes[end] === QUOTE || bytes[end] === APOSTROPHE)) quote = bytes[end];
  }
  scanner.offset = end + 1;
  return decoder.decode(bytes.subarray(start + 1, end));
}

function parseTag(text: string, scanner: Scanner): XmlTag {
  NAME.lastIndex = 0;
  const name = NAME.exec(text)?.[1] ?? '';
  const attributes = new Map<string, string>();
  let end = (ATTRIBUTE.lastIndex = NAME.lastIndex);
  for (let match; (match = ATTRIBUTE.exec(text)); end = ATTRIBUTE.lastIndex) {
    attributes.set(match[1], unescapeXml(match[2] ?? match[3]));
  }
  if (!name || !/^\s*\/?$/.test(text.slice(end))) scanner.fail(`the tag <${text.slice(0, 60)}> is malformed`);
  return { name, attributes, offset: scanner.start };
}

/** Visits the root element and all in it. Entities that a document defines are not expanded. */
export function visitXml(scanner: Scanner, visitor: XmlVisitor): void {
  const { bytes } = scanner;
  const open: string[] = [];
  for (;;) {
    scanner.section = open.length > 0 ? `<${open[open.length - 1]}>` : 'its header';
    const start = scanner.atEnd() ? -1 : bytes.indexOf(OPEN, scanner.offset);
    if (start < 0) scanner.failTruncated();
    if (start > scanner.offset) visitor.text?.(scanner.offset, start);
    scanner.start = scanner.offset = start;
    const first = bytes[start + 1];
    if (first === QUESTION || first === BANG) {
      scanner.skipPast(first === QUESTION ? '?>' : bytes[start + 2] === DASH ? '-->' : '>');
      continue;
    }
    const text = tagText(scanner);
    const tag = parseTag(text, scanner);
    if (first !== SLASH) {
      if (open.push(tag.name) > DEEPEST) scanner.fail(`tags are nested more than ${DEEPEST} deep`);
      if (visitor.open(tag) === true) return;
      if (!text.endsWith('/')) continue;
    }
    const expected = open.pop();
    if (expected !== tag.name)
      scanner.fail(`</${tag.name}> stands where ${expected ? `</${expected}>` : 'a tag'} should`);
    visitor.close?.(tag.name);
    if (open.length === 0) return;
  }
}

/** The root element. Reading stops after a tag named `last`, as if all were closed there. */
export function readXml(scanner: Scanner, last?: string): XmlElement {
  const path: XmlElement[] = [{ name: '', attributes: new Map(), offset: 0, children: [] }];
  visitXml(scanner, {
    open(tag) {
      const element = { ...tag, children: [] };
      path[path.length - 1].children.push(element);
      path.push(element);
      return tag.name === last;
    },
    close: () => path.pop(),
    text: (start, end) => (path[path.length - 1].text ??= [start, end]),
  });
  return path[0].children[0];
}

export const childrenNamed = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

/** The value of an attribute that must be a finite number. */
export function numberAttribute(scanner: Scanner, tag: XmlTag, name: string): number {
  const text = tag.attributes.get(name) ?? scanner.fail(`<${tag.name}> lacks its ${name}`, undefined, tag.offset);
  const value = text.trim() ? Number(text) : NaN;
  if (Number.isFinite(value)) return value;
  scanner.fail(`${name}=${JSON.stringify(text.slice(0, 40))} in <${tag.name}> is not a number`, undefined, tag.offset);
}

/** The value of an attribute that counts or numbers something. */
export function countAttribute(scanner: Scanner, tag: XmlTag, name: string): number {
  const value = numberAttribute(scanner, tag, name);
  if (Number.isSafeInteger(value) && value >= 0) return value;
  scanner.fail(`${name}="${value}" in <${tag.name}> is not a whole number from 0 up`, undefined, tag.offset);
}
