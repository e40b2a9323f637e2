import type { Step } from '@oseen/dataflow';
import { csvLine } from '@oseen/io';

/** The content of series.csv. */
export interface Series {
  readonly columns: readonly string[];
  /** NaN where a step did not have the quantity. */
  readonly rows: readonly (readonly number[])[];
}

/** What series.csv holds of one step, by column. */
export type SeriesRecord = Readonly<Record<string, number>>;

/** A step's row of series.csv. */
export const recordOf = ({ time, iterations, quantities }: Step): SeriesRecord => ({
  t: time,
  iterations,
  ...quantities,
});

/** A row for each record, with the columns in the order in which they first appear. */
export function seriesOf(records: readonly SeriesRecord[]): Series {
  const columns = [...new Set(records.flatMap(Object.keys))];
  return { columns, rows: records.map((record) => columns.map((name) => record[name] ?? NaN)) };
}

/** One row of series.csv, with its line end. */
export const seriesLine = (row: readonly number[]): string =>
  csvLine(row.map((value) => (Number.isNaN(value) ? '' : value)));

/** series.csv, with its header. */
export const seriesCsvOf = ({ columns, rows }: Series): string => csvLine(columns) + rows.map(seriesLine).join('');
