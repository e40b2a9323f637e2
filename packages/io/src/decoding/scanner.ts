import { FormatError } from '../format-error.js';
import { decodeText } from './text.js';

const NEWLINE = 10;
const SPACE = 32;
const ZERO = 48;
const LONGEST_WORD = 400;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** A source of numbers, written as text or in binary. */
export interface NumberReader {
  integer(): number;
  /** A count or an id, which binary files may store in more bytes than other integers. */
  size(): number;
  real(): number;
}

/** Reads words and numbers from bytes, and reports problems with their place. */
export class Scanner implements NumberReader {
  offset = 0;
  /** Where the last word or number began. */
  start = 0;
  /** What is being read, for the message if the file ends. */
  section = 'its header';
  /** Where words end. */
  private end: number;

  constructor(
    readonly bytes: Uint8Array,
    readonly file: string,
    private readonly options: { binary?: boolean; comment?: string } = {},
  ) {
    this.end = bytes.length;
  }

  fail(problem: string, remedy = 'Correct the file or export it again', offset = this.start): never {
    if (this.options.binary) throw new FormatError(this.file, { offset }, problem, remedy);
    let line = 1;
    for (let i = 0; i < offset; i++) if (this.bytes[i] === NEWLINE) line++;
    throw new FormatError(this.file, { line }, problem, remedy);
  }

  failTruncated(): never {
    const end = Math.max(0, this.bytes.length - 1);
    this.fail(`the file is truncated: it ends within ${this.section}`, 'Copy or export it again', end);
  }

  /** Skips blanks and comments, and tells whether that was all. */
  atEnd(): boolean {
    const { bytes } = this;
    const comment = this.options.comment?.charCodeAt(0);
    for (; this.offset < this.end; this.offset++) {
      if (bytes[this.offset] === comment) this.offset = this.lineEnd() - 1;
      else if (bytes[this.offset] > SPACE) return false;
    }
    return true;
  }

  /** Reads a part of the file as if there were no more. */
  within(start: number, end: number, read: () => void): void {
    [this.offset, this.end] = [start, end];
    read();
    this.end = this.bytes.length;
  }

  /** The next bytes, not copied. */
  take(length: number): Uint8Array {
    if (this.offset + length > this.bytes.length) this.failTruncated();
    return this.bytes.subarray(this.offset, (this.offset += length));
  }

  word(): string {
    this.nextWord();
    return this.lastWord();
  }

  /** The rest of the current line, without blanks at its ends. */
  restOfLine(): string {
    this.start = this.offset;
    this.offset = Math.min(this.lineEnd() + 1, this.bytes.length);
    return decodeText(this.bytes.subarray(this.start, this.offset)).trim();
  }

  /** Moves past the next occurrence of an ASCII marker. */
  skipPast(marker: string): void {
    const { bytes } = this;
    for (let i = this.offset; (i = bytes.indexOf(marker.charCodeAt(0), i)) >= 0; i++) {
      let matched = 1;
      while (matched < marker.length && bytes[i + matched] === marker.charCodeAt(matched)) matched++;
      this.offset = i + matched;
      if (matched === marker.length) return;
    }
    this.failTruncated();
  }

  integer(): number {
    this.nextWord();
    const value = this.digits() ?? this.decimal('a whole number');
    return Number.isSafeInteger(value) ? value : this.unexpected('a whole number');
  }

  size(): number {
    return this.integer();
  }

  real(): number {
    this.nextWord();
    return this.decimal('a finite number');
  }

  /** Reads a count, and refuses one that the rest of the file could not hold. */
  count(what: string, numbers: NumberReader = this): number {
    const count = numbers.size();
    if (count >= 0 && count <= this.bytes.length - this.offset) return count;
    this.fail(
      `${count} ${what} are announced, which the file cannot hold: it is truncated or damaged`,
      'Export it again',
    );
  }

  /** Fails on the last word. At the very end of the file, that word was probably cut in two. */
  unexpected(expected: string): never {
    if (this.offset === this.bytes.length) this.failTruncated();
    this.fail(`expected ${expected} in ${this.section}, but found ${JSON.stringify(this.lastWord().slice(0, 40))}`);
  }

  private lineEnd(): number {
    const end = this.bytes.indexOf(NEWLINE, this.offset);
    return end < 0 ? this.bytes.length : end;
  }

  private nextWord(): void {
    if (this.atEnd()) this.failTruncated();
    this.start = this.offset;
    while (this.offset < this.end && this.bytes[this.offset] > SPACE) this.offset++;
  }

  private lastWord(): string {
    const end = Math.min(this.offset, this.start + LONGEST_WORD);
    let word = '';
    for (let i = this.start; i < end; i++) word += String.fromCharCode(this.bytes[i]);
    return end < this.offset ? `${word}...` : word;
  }

  /** The last word's value if it is all digits, as most are. */
  private digits(): number | undefined {
    let value = 0;
    for (let i = this.start; i < this.offset; i++) {
      const digit = this.bytes[i] - ZERO;
      if (digit < 0 || digit > 9) return undefined;
      value = 10 * value + digit;
    }
    return value;
  }

  private decimal(expected: string): number {
    const word = this.lastWord();
    // Fortran writes the exponent with a D.
    const value = DECIMAL.test(word) ? Number(word.replace(/d/i, 'e')) : NaN;
    return Number.isFinite(value) ? value : this.unexpected(expected);
  }
}

/** Reads binary numbers at the scanner's place. */
export function binaryReader(scanner: Scanner, littleEndian: boolean, sizeBytes: number): NumberReader {
  const { bytes } = scanner;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const take = (length: number): number => {
    if (scanner.offset + length > bytes.length) scanner.failTruncated();
    scanner.start = scanner.offset;
    scanner.offset += length;
    return scanner.start;
  };
  const half = (): number => view.getUint32(take(4), littleEndian);
  return {
    integer: () => view.getInt32(take(4), littleEndian),
    size: () => (sizeBytes === 4 ? half() : littleEndian ? half() + 2 ** 32 * half() : 2 ** 32 * half() + half()),
    real: () => view.getFloat64(take(8), littleEndian),
  };
}
