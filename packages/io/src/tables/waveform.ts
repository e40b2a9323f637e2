import type { NoticeOptions } from '@oseen/geometry';
import { FormatError } from '../format-error.js';
import type { Column } from './header.js';
import { describeColumn, quoted, readTable, type Table } from './table.js';

/** The options of `readWaveform`. */
export interface ReadWaveformOptions extends NoticeOptions {
  /** A header, with or without its unit, or a place counted from 1. Needed if several columns could be meant. */
  readonly column?: string | number;
  /** By default the column that is named like a time, or else the first. */
  readonly timeColumn?: string | number;
  /** Needed only if the numbers do not show it. */
  readonly decimal?: '.' | ',';
}

/** Samples as the file has them: no unit is converted, and no sign is changed. */
export interface WaveformFile {
  /** Strictly increasing. */
  readonly times: Float64Array;
  readonly values: Float64Array;
  /** As the header spells them, but with "/" for "per". */
  readonly timeUnit?: string;
  readonly unit?: string;
  /** The number of Fourier modes, with the mean, that the header of a .flow file asks for. */
  readonly modes?: number;
}

const TIME_NAME = /^(t|times?|zeit|temps|tiempo|tempo|tijd)$/i;
const COUNTER_NAME = /^(|#|n|no\.?|nr\.?|index|row|sample|frame)$/i;

const folded = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim();

function pickColumns({ columns }: Table, file: string, options: ReadWaveformOptions): [time: Column, value: Column] {
  const only = (found: readonly Column[], problem: string, key: string): Column => {
    if (found.length === 1) return found[0];
    const list = columns.slice(0, 20).map(({ heading, index }) => `${index + 1}${heading && ` (${quoted(heading)})`}`);
    throw new FormatError(file, undefined, problem, `Set "${key}" to the name or number of one of ${list.join(', ')}`);
  };
  const asked = (key: 'column' | 'timeColumn'): Column | undefined => {
    const wanted = options[key];
    if (wanted === undefined) return undefined;
    const text = String(wanted);
    const found = [
      columns.filter(({ heading }) => heading === wanted),
      columns.filter(({ heading, name }) => [heading, name].map(folded).includes(folded(text))),
      columns.filter(({ index }) => String(index + 1) === text),
    ].find(({ length }) => length > 0);
    return only(found ?? [], `it has ${found ? 'several columns' : 'no column'} ${quoted(text)} of numbers`, key);
  };

  const chosen = asked('column');
  const named = columns.filter(({ name }) => !COUNTER_NAME.test(name));
  const usable = named.length > 1 ? named : columns;
  const clocks = columns.filter(({ name }) => TIME_NAME.test(name));
  const time =
    asked('timeColumn') ?? only(clocks.length > 0 ? clocks : [usable[0]], 'it has several time columns', 'timeColumn');
  const others = chosen ? [chosen] : usable;
  const problem = chosen ? `${describeColumn(chosen)} holds the times` : 'several columns could hold the values';
  return [
    time,
    only(
      others.filter((column) => column !== time),
      problem,
      'column',
    ),
  ];
}

/** Whether the first row is the "points modes" of a .flow file, which shows in the time going back after it. */
function hasFlowHeader({ rows }: Table, times: Float64Array, file: string): boolean {
  const { cells, line } = rows[0];
  if (cells.length !== 2 || !cells.every((cell) => /^[1-9]\d*$/.test(cell))) return false;
  const [fits, goesBack] = [times[0] === times.length - 1, times[1] < times[0]];
  if (fits && goesBack) return true;
  if (goesBack && !(times[2] < times[1])) {
    const problem = `the header announces ${times[0]} points, and ${times.length - 1} follow`;
    throw new FormatError(file, { line }, problem, 'Correct the count, or copy the whole file again');
  }
  if (fits && /\.flow$/i.test(file)) {
    const problem = `${quoted(cells.join(' '))} may be a header or the first sample`;
    throw new FormatError(file, { line }, problem, 'Remove it if it is a header, or else write it with decimal points');
  }
  return false;
}

/**
 * Reads a quantity against time from a table of up to 8 MiB: SimVascular's .flow with or without its header, columns
 * between blanks, or CSV and TSV as spreadsheets save them. Throws a `FormatError` for what is broken or ambiguous.
 */
export function readWaveform(bytes: Uint8Array, fileName: string, options: ReadWaveformOptions = {}): WaveformFile {
  const onNotice = (message: string): void => options.onNotice?.(`${fileName}: ${message}`);
  const table = readTable(bytes, fileName, onNotice);
  const [time, value] = pickColumns(table, fileName, options);
  const [times, values] = table.numbers([time, value], options.decimal);
  const start = Number(time.heading === '' && hasFlowHeader(table, times, fileName));
  if (start)
    onNotice(`Line ${table.rows[0].line} was read as a header: ${times[0]} points, ${values[0]} Fourier modes.`);
  if (options.timeColumn === undefined && table.columns.length > 2 && !TIME_NAME.test(time.name)) {
    onNotice(`The times were taken from ${describeColumn(time)}.`);
  }

  if (times.length - start < 2) {
    const place = { line: table.rows[start].line };
    throw new FormatError(fileName, place, 'this is the only sample', 'Give samples over one whole period');
  }
  const late = times.findIndex((t, k) => k > start && !(t > times[k - 1]));
  if (late >= 0) {
    const problem = `the time ${times[late]} in ${describeColumn(time)} does not come after ${times[late - 1]}`;
    const remedy = 'Sort the lines by time, remove repeats, and save the times with enough digits';
    throw new FormatError(fileName, { line: table.rows[late].line }, problem, remedy);
  }
  const modes = start ? values[0] : undefined;
  return { times: times.slice(start), values: values.slice(start), timeUnit: time.unit, unit: value.unit, modes };
}
