import { decodeText } from '@oseen/io';
import { seriesCsvOf, type Series, type SeriesRecord } from '@oseen/results';
import { seriesLine } from '@oseen/results/internal';
import {
  appendFileSync,
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  truncateSync,
  statSync,
} from 'node:fs';
import Papa from 'papaparse';
import { InputError } from '../errors.js';
import { writeAtomically, writing } from './files.js';

/** The whole lines of a series.csv. A run that was killed may have left a part of one more. */
export function readSeries(path: string): Series {
  const text = existsSync(path) ? decodeText(readFileSync(path)) : '';
  const [columns = [], ...rows] = Papa.parse<string[]>(text.slice(0, text.lastIndexOf('\n') + 1), {
    delimiter: ',',
    skipEmptyLines: true,
  }).data;
  return { columns, rows: rows.map((row) => row.map((cell) => (cell === '' ? NaN : Number(cell)))) };
}

/** The first `count` rows of a series.csv, which a run that goes on from step `count` keeps. */
export function keptSeries(path: string, count: number): Series {
  const { columns, rows } = count > 0 ? readSeries(path) : { columns: [], rows: [] };
  if (rows.length >= count) return { columns, rows: rows.slice(0, count) };
  throw new InputError(
    `${path} has ${rows.length} rows, but the run goes on from step ${count}. Put back a copy of it, or start the run again.`,
  );
}

/** series.csv: one row for each step, written as it comes. */
export class SeriesFile {
  private columns: readonly string[] = [];

  constructor(
    private readonly path: string,
    start: Series,
  ) {
    if (start.rows.length > 0) this.rewrite(start);
  }

  append(values: SeriesRecord): void {
    const added = Object.keys(values).filter((name) => !this.columns.includes(name));
    if (added.length > 0) {
      const rows = readSeries(this.path).rows.map((row) => [...row, ...added.map(() => NaN)]);
      this.rewrite({ columns: [...this.columns, ...added], rows });
    }
    writing(this.path, () => {
      const { size } = statSync(this.path);
      try {
        appendFileSync(this.path, seriesLine(this.columns.map((name) => values[name] ?? NaN)));
      } catch (error) {
        truncateSync(this.path, size);
        throw error;
      }
    });
  }

  /** Waits until the rows are on the disk, which they must be before a checkpoint counts them. */
  flush(): void {
    writing(this.path, () => {
      const descriptor = openSync(this.path, 'r+');
      fsyncSync(descriptor);
      closeSync(descriptor);
    });
  }

  private rewrite(series: Series): void {
    writeAtomically(this.path, seriesCsvOf(series));
    this.columns = series.columns;
  }
}
