import type { NoticeListener } from '@oseen/geometry';
import { FormatError } from '../format-error.js';
import { readHeader, type Column } from './header.js';
import { evidentMark, isNumber, numberIn, type DecimalMark } from './numbers.js';
import { rowsOf, type Row } from './rows.js';
import { decodeText } from '../decoding/text.js';

const MAX_MEBIBYTES = 8;
const MAX_LINE_LENGTH = 20_000;
const FULL_WIDTH = /[\uff01-\uff5e]/g;

/** The block of numbers in a text file. */
export interface Table {
  /** Those that hold numbers. */
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  /** The values of some columns. A cell of theirs that is not a number is an error. */
  numbers(columns: readonly Column[], mark?: DecimalMark): Float64Array[];
}

export const quoted = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}...` : text);

export const describeColumn = ({ heading, index }: Column): string =>
  heading ? `column ${quoted(heading)}` : `column ${index + 1}`;

function textOf(bytes: Uint8Array, file: string, onNotice: NoticeListener): string {
  if (bytes.length > MAX_MEBIBYTES * 2 ** 20) {
    const problem = `it exceeds the limit of ${MAX_MEBIBYTES} MiB for a table`;
    throw new FormatError(file, undefined, problem, 'Keep only the rows and columns that are needed');
  }
  const text = decodeText(bytes, { onNotice })
    .replaceAll('\x1a', '')
    .replace(FULL_WIDTH, (sign) => sign.normalize('NFKC'));
  if (text.includes('\0')) {
    throw new FormatError(file, undefined, 'it is not text, but perhaps a workbook or an archive', 'Save it as CSV');
  }
  const line = text.split('\n').findIndex(({ length }) => length > MAX_LINE_LENGTH) + 1;
  if (line === 0) return text;
  const problem = `the line exceeds the limit of ${MAX_LINE_LENGTH} characters`;
  throw new FormatError(file, { line }, problem, 'Write one sample on each line');
}

/** A number with a unit after it marks its column as one of numbers, so that it is reported and not passed over. */
const isQuantity = (cell: string): boolean => isNumber(cell.replace(/ ?\p{L}[\p{L}/^3³]{0,9}$/u, ''));

/** The places that hold a quantity in more than half of the rows. */
function numericPlaces(rows: readonly Row[]): number[] {
  const counts: number[] = [];
  for (const { cells } of rows) cells.forEach((cell, k) => (counts[k] = (counts[k] ?? 0) + Number(isQuantity(cell))));
  return counts.flatMap((count, k) => (2 * count > rows.length ? [k] : []));
}

/** A damaged row at either end stays in, to be reported: only what starts with no digit is a title or a footer. */
function dataRows(rows: readonly Row[], numeric: readonly number[]): Row[] {
  const plain = rows.filter(({ comment }) => !comment);
  const hasKey = ({ cells }: Row): boolean => /^[+\-−]?[.,]?\d\S*( \S+)?$/.test(cells[numeric[0]] ?? '');
  const hasValue = ({ cells }: Row): boolean => numeric.slice(1).some((k) => isNumber(cells[k]));
  let first = plain.findIndex((row) => hasKey(row) && hasValue(row));
  if (first < 0) return [];
  while (first > 0 && (isNumber(plain[first - 1].cells[numeric[0]]) || hasValue(plain[first - 1]))) first--;
  return plain.slice(first, plain.findLastIndex((row) => hasKey(row) || isNumber(row.cells[numeric[0]])) + 1);
}

/** Reads columns of numbers with any usual delimiter, under any titles and header. Notices say what was passed over. */
export function readTable(bytes: Uint8Array, file: string, onNotice: NoticeListener): Table {
  const { rows: all, delimiter } = rowsOf(textOf(bytes, file, onNotice));
  const candidates = all.filter(({ cells, comment }) => !comment && cells.filter(isNumber).length > 1);
  const numeric = numericPlaces(candidates);
  const block = dataRows(all, numeric);
  if (block.length === 0) {
    const problem = all.length === 0 ? 'it is empty' : 'it has no two columns of numbers';
    const remedy = 'Write a time and a value on each line, as plain numbers without units';
    throw new FormatError(file, all.length === 0 ? undefined : { line: all[all.length - 1].line }, problem, remedy);
  }
  const above = all.filter(({ line }) => line < block[0].line);
  const { columns, used } = readHeader(above, numeric, candidates[candidates.length >> 1].cells.length, delimiter);
  const rows = block.filter(({ cells }) => !used.some((header) => header.cells.join() === cells.join()));
  for (const [rest, what] of [
    [above.filter((row) => !used.includes(row)), 'title'],
    [all.filter(({ line }) => line > block[block.length - 1].line), 'footer'],
  ] as const) {
    const [first, ...others] = rest.filter(({ comment }) => !comment);
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    if (first) onNotice(`Line ${first.line} (${quoted(first.cells.join(' ').trim())})${more} skipped as a ${what}.`);
  }

  const width = used[0]?.cells.length ?? (numeric.at(-1) ?? 0) + 1;
  const long = rows.find(({ cells }) => cells.slice(width).some(isNumber));
  if (long && (delimiter === ',' || delimiter === ' ')) {
    const problem = `the line has ${long.cells.length} cells, and the table has ${width} columns`;
    const remedy = 'Name every column; if the numbers have commas or blanks in them, separate them with semicolons';
    throw new FormatError(file, { line: long.line }, problem, remedy);
  }

  const isWord = (cell: string): boolean => !isNumber(cell);
  if (delimiter === ' ' && rows.every(({ cells }) => cells.some(isWord))) {
    const problem = `${quoted(rows[0].cells.find(isWord) ?? '')} stands among the numbers`;
    throw new FormatError(file, { line: rows[0].line }, problem, 'Write plain numbers, and put units in a header');
  }

  const assumedMark = (chosen: readonly Column[]): DecimalMark => {
    const cellsIn = (some: readonly Column[]): string[] =>
      rows.flatMap(({ cells }) => some.map(({ index }) => cells[index] ?? ''));
    const mark = evidentMark(cellsIn(chosen)) ?? evidentMark(cellsIn(columns));
    if (mark === ',') onNotice('Commas were read as decimal marks.');
    if (mark) return mark;
    const isOpen = (cell = ''): boolean => isNumber(cell) && (delimiter === ';' ? /[.,]/ : /,/).test(cell);
    for (const { line, cells } of rows) {
      const open = chosen.map(({ index }) => cells[index]).find(isOpen);
      if (!open) continue;
      const problem = `${quoted(open)} may have a decimal mark or a separator of thousands`;
      throw new FormatError(file, { line }, problem, 'Set "decimal" to "." or ","');
    }
    return '.';
  };

  const numbers = (chosen: readonly Column[], mark = assumedMark(chosen)): Float64Array[] =>
    chosen.map((column) => {
      const cells = rows.map((row) => row.cells[column.index] ?? '');
      const values = Float64Array.from(cells, (cell) => numberIn(cell, mark));
      const bad = values.findIndex((value) => !Number.isFinite(value));
      if (bad >= 0) {
        const kind =
          isNumber(cells[bad]) && Number.isNaN(values[bad])
            ? `number with the decimal mark "${mark}"`
            : 'finite number';
        const problem = cells[bad] === '' ? 'is empty' : `holds ${quoted(cells[bad])}, which is not a ${kind}`;
        const remedy = 'Correct the cell, or remove the line';
        throw new FormatError(file, { line: rows[bad].line }, `${describeColumn(column)} ${problem}`, remedy);
      }
      const grouped = cells.findIndex((cell) => cell.includes(mark === '.' ? ',' : '.'));
      if (grouped >= 0)
        onNotice(`${quoted(cells[grouped])} on line ${rows[grouped].line} was read as ${values[grouped]}.`);
      return values;
    });
  return { columns, rows, numbers };
}
