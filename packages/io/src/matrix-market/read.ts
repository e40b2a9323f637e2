import type { NoticeOptions } from '@oseen/geometry';
import type { Entries, EntryVisitor } from '@oseen/linalg';
import { encodeText } from '../decoding/bytes.js';
import { unpack, type Packing } from '../decoding/limits.js';
import { Scanner } from '../decoding/scanner.js';
import { decodeText } from '../decoding/text.js';
import { firstRow, MIRROR, readKind, type MatrixKind } from './kind.js';

/** The content of a file, for `toCsr`. It visits both triangles of a symmetric matrix, counting from 0. */
export interface MatrixFile extends Entries, MatrixKind {
  /** How many entries the file lists. Memory goes with this number, whatever `rows` and `columns` are. */
  readonly stored: number;
  /** The comments above the sizes, without their percent signs. */
  readonly comments: readonly string[];
}

/** A constant vector compresses nearly a thousandfold, so only past this size is the ratio held against a file. */
const PACKING: Packing = { harmlessBytes: 2 ** 26, remedy: 'Unpack it first, or pass a smaller matrix' };
const MAX_SIZE = 2 ** 31 - 2;
const [NEWLINE, SPACE, PERCENT] = [...'\n %'].map((character) => character.charCodeAt(0));

/**
 * Reads a Matrix Market file of up to 500 MiB, gzipped or not. `file` only starts each message. Entries at one
 * place add up.
 *
 * @throws FormatError, also for NaN and for complex numbers.
 * @example
 * using A = toCsr(readMatrixMarket(bytes, 'A.mtx'));
 */
export function readMatrixMarket(bytes: Uint8Array, file: string, { onNotice }: NoticeOptions = {}): MatrixFile {
  const text = decodeText(unpack(bytes, file, PACKING).content, {
    onNotice: (message) => onNotice?.(`${file}: ${message}`),
  });
  const scanner = new Scanner(encodeText(text.replaceAll('\u00a0', ' ').replaceAll('\u2212', '-')), file, {
    comment: '%',
  });
  const kind = readKind(scanner);
  const afterBanner = scanner.offset;
  scanner.atEnd();
  const preamble = decodeText(scanner.bytes.subarray(afterBanner, scanner.offset));
  const comments = preamble.split('\n').flatMap((line) => (line.trim() ? line.replace(/^\s*%+/, '').trim() : []));

  const sizes = readSizes(scanner, kind);
  scanner.section = `its ${sizes.stored} entries`;
  const forEachStored = (kind.format === 'array' ? readArray : readCoordinates)(scanner, kind, sizes);
  if (!scanner.atEnd()) {
    scanner.fail(`it has more than the ${sizes.stored} entries that it announces`, 'Correct its sizes', scanner.offset);
  }
  const mirror = MIRROR[kind.symmetry];
  const forEachEntry = (visit: EntryVisitor): void =>
    forEachStored((row, column, value) => {
      visit(row, column, value);
      if (mirror !== 0 && row !== column) visit(column, row, mirror * value);
    });
  return { ...kind, ...sizes, comments, forEachEntry };
}

type Sizes = Pick<MatrixFile, 'rows' | 'columns' | 'stored'>;

/** Checks that the line goes on, or that it does not. `layout` says what it should hold. */
function expectLine(scanner: Scanner, state: 'goes on' | 'ends', layout: string): void {
  const { bytes } = scanner;
  let at = scanner.offset;
  while (bytes[at] <= SPACE && bytes[at] !== NEWLINE) at++;
  const goesOn = bytes[at] > SPACE && bytes[at] !== PERCENT;
  if (goesOn === (state === 'goes on')) return;
  if (at === bytes.length) scanner.failTruncated();
  scanner.fail(`this line should hold ${layout}, but has ${goesOn ? 'more' : 'less'}`, 'Correct it, or the header');
}

function readSizes(scanner: Scanner, { format, symmetry }: MatrixKind): Sizes {
  const names = format === 'array' ? ['rows', 'columns'] : ['rows', 'columns', 'entries'];
  const layout = `the numbers of ${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
  const [rows, columns, listed] = names.map((name, k) => {
    if (k > 0) expectLine(scanner, 'goes on', layout);
    const size = scanner.integer();
    return size >= 0 && size <= MAX_SIZE ? size : scanner.fail(`a matrix cannot have ${size} ${name}`);
  });
  expectLine(scanner, 'ends', layout);
  if (symmetry !== 'general' && rows !== columns) {
    scanner.fail(`a ${rows} by ${columns} matrix cannot be ${symmetry}`, 'Correct its sizes, or the header');
  }
  const stored = listed ?? (symmetry === 'general' ? rows * columns : (rows * (rows + MIRROR[symmetry])) / 2);
  // Each number takes a digit and a blank.
  if (stored * (format === 'array' ? 2 : 4) > scanner.bytes.length - scanner.offset) {
    scanner.fail(
      `the file is too short for its ${stored} entries: it is truncated or damaged`,
      'Copy or export it again',
    );
  }
  return { rows, columns, stored };
}

function readArray(scanner: Scanner, kind: MatrixKind, { rows, columns, stored }: Sizes): Entries['forEachEntry'] {
  const values = new Float64Array(stored).map(() => {
    const value = kind.field === 'integer' ? scanner.integer() : scanner.real();
    // A matrix that was typed row by row would otherwise be read as its transpose.
    if (rows > 1 && columns > 1) expectLine(scanner, 'ends', 'one value');
    return value;
  });
  return (visit) => {
    for (let column = 0, k = 0; k < stored; column++) {
      for (let row = firstRow(kind, column); row < rows; row++) visit(row, column, values[k++]);
    }
  };
}

function readCoordinates(scanner: Scanner, { field, symmetry }: MatrixKind, sizes: Sizes): Entries['forEachEntry'] {
  const { stored } = sizes;
  const [rows, columns, values] = [new Int32Array(stored), new Int32Array(stored), new Float64Array(stored).fill(1)];
  const layout = field === 'pattern' ? 'a row and a column' : 'a row, a column and a value';
  const index = (name: string, count: number): number => {
    const number = scanner.integer();
    if (number >= 1 && number <= count) return number - 1;
    const remedy = number === 0 ? 'Count rows and columns from 1' : 'Correct the entry, or the sizes';
    return scanner.fail(`there is no ${name} ${number} in a ${sizes.rows} by ${sizes.columns} matrix`, remedy);
  };
  for (let k = 0, triangle = 0; k < stored; k++) {
    rows[k] = index('row', sizes.rows);
    expectLine(scanner, 'goes on', layout);
    columns[k] = index('column', sizes.columns);
    if (field !== 'pattern') {
      expectLine(scanner, 'goes on', layout);
      values[k] = field === 'integer' ? scanner.integer() : scanner.real();
    }
    expectLine(scanner, 'ends', layout);
    if (symmetry === 'general') continue;
    const side = Math.sign(rows[k] - columns[k]);
    if (side * (triangle ||= side) < 0) {
      scanner.fail(`a ${symmetry} matrix lists one triangle, but this has entries in both`, 'Declare it general');
    }
    if (side === 0 && values[k] !== 0 && symmetry === 'skew-symmetric') {
      scanner.fail('a skew-symmetric matrix has zeros on its diagonal', 'Declare it general');
    }
  }
  return (visit) => {
    for (let k = 0; k < stored; k++) visit(rows[k], columns[k], values[k]);
  };
}
