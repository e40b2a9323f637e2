import Papa from 'papaparse';
import { isNumber } from './numbers.js';

export interface Row {
  readonly line: number;
  /** Without blanks at their ends, and without empty ones at the end of the row. */
  readonly cells: readonly string[];
  /** Whether the line starts with #, % or //. Its cells are what follows. */
  readonly comment: boolean;
}

/** In order of preference. A blank stands for any run of blanks. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const COMMENT = /^\s*(#(?![A-Z/0]+[!?]|N\/A)|%|\/\/)+/;
const SAMPLE_LINES = 1000;

/** A unit in brackets belongs to the word before it. */
const WORD = /"[^"]*"|\S+( ?[([][^()[\]]{0,40}[)\]])*/g;

function wordsOf(line: string): string[] {
  const words = (line.match(WORD) ?? []).map((word) => word.replaceAll('"', ''));
  if (/^\s*[([]/.test(line)) return line.trim().split(/\s+/);
  // Names with blanks in them can only be told apart by wider gaps.
  const phrases = line.trim().split(/\s{2,}|\t/);
  return phrases.length > 1 && !words.some(isNumber) && !line.includes('"') ? phrases : words;
}

function cellsOf(line: string, delimiter: string): string[] {
  let cells = delimiter === ' ' ? wordsOf(line) : line.split(delimiter);
  if (delimiter !== ' ' && line.includes('"')) {
    const tight = line.replace(new RegExp(`(^|[${delimiter}]) +"`, 'g'), '$1"');
    cells = Papa.parse<string[]>(tight, { delimiter, newline: '\r' }).data[0];
  }
  cells = cells.map((cell) =>
    cell
      .replace(/[\u200b\ufeff]/g, '')
      .replace(/\s+/g, ' ')
      .trim(),
  );
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

/** Joins the lines of a quoted cell, as a spreadsheet writes a name with its unit below. */
function recordsOf(text: string): { line: number; text: string }[] {
  const lines = text.split('\n');
  const unclosed = (line: string): boolean => line.includes('"') && line.split('"').length % 2 === 0;
  const records = [];
  for (let k = 0; k < lines.length; k++) {
    const opens = unclosed(lines[k]) && /(^|[\t;|,])"[^"]*$/.test(lines[k]);
    const more = opens ? lines.slice(k + 1, k + 5).findIndex(unclosed) + 1 : 0;
    records.push({ line: k + 1, text: lines.slice(k, k + more + 1).join(' ') });
    k += more;
  }
  return records;
}

/** The delimiter that finds two numbers on the most lines. */
function delimiterOf(lines: readonly string[]): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = lines.map((line) => cellsOf(line, delimiter)).filter((cells) => cells.filter(isNumber).length > 1);
    return { delimiter, rows: rows.length, clean: rows.every((cells) => cells.every(isNumber)) };
  });
  const best = scores.filter(({ rows }) => rows === Math.max(...scores.map((score) => score.rows)));
  // The commas of "0,1 2,5" and the tabs of "0\t\t2" leave cells that are no numbers, where blanks leave none.
  const blanks = best.find(({ delimiter, clean }) => delimiter === ' ' && clean);
  const gaps = best[0].delimiter === '\t' && lines.some((line) => /^\t|^[^\t]*\t[^\t]*\t\t/.test(line));
  return blanks && !best[0].clean && !gaps ? ' ' : best[0].delimiter;
}

/** The rows of a delimited text that hold anything. */
export function rowsOf(text: string): { rows: Row[]; delimiter: string } {
  const records = recordsOf(text).filter((record) => /\S/.test(record.text) && !/^"?sep=/i.test(record.text));
  const plain = records.filter((record) => !COMMENT.test(record.text));
  const delimiter = delimiterOf(plain.slice(0, SAMPLE_LINES).map((record) => record.text));
  const rows = records.map(({ line, text }) => ({
    line,
    cells: cellsOf(text.replace(COMMENT, '').replace(/(?<=\d) +#[^\t;|,]*$/, ''), delimiter),
    comment: COMMENT.test(text),
  }));
  return { rows: rows.filter(({ cells }) => cells.length > 0), delimiter };
}
