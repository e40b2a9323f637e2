import type { Row } from './rows.js';

export interface Column {
  /** Its place in a row, from 0. */
  readonly index: number;
  /** The header as written, or '' if there is none. */
  readonly heading: string;
  /** The header without its unit. */
  readonly name: string;
  readonly unit?: string;
}

const TIME = 'm?s|m?sec|(?:milli)?seconds?|min';
const RATE = `(?:[mcduµμ]?l|cc|[mc]?m(?:\\^?3|³)?)(?: ?/ ?|[_ ]per[_ ]|_)(?:s|sec|min|h)`;
const UNIT = `${RATE}|${TIME}|mmHg|k?Pa`;
const BARE_UNIT = new RegExp(`^(?:${UNIT})$`, 'i');
const TRAILING_UNIT = new RegExp(`^(.+?)(?: in |, ?| ?/ ?|[_ ])(${UNIT})$`, 'i');
const BRACKETED_UNIT = /^(.*?)[ _]?[([](?:in )?([^()[\]]+)[)\]]$/;
const LONGEST_HEADING = 200;

/** Reads "Flow (mL/min)", "flow [mL/min]", "flow in mL/min" and "flow_mL_per_min" alike. */
function split(heading: string): { name: string; unit?: string } {
  const match = heading.length <= LONGEST_HEADING && (BRACKETED_UNIT.exec(heading) ?? TRAILING_UNIT.exec(heading));
  return match ? { name: match[1], unit: match[2].trim().replace(/[_ ]per[_ ]|_| ?\/ ?/i, '/') } : { name: heading };
}

const unitAlone = (cell: string): string | undefined =>
  BARE_UNIT.test(cell) ? cell : /^[([]/.test(cell) ? split(cell).unit : undefined;

/**
 * Names the numeric columns from the rows above the data: the last one, or the last two if that holds units.
 * Returns the rows that it took. A comment or a line of words counts only if it has exactly one cell for each column.
 */
export function readHeader(
  above: readonly Row[],
  numeric: readonly number[],
  width: number,
  delimiter: string,
): { columns: Column[]; used: Row[] } {
  const spans = ({ cells, comment }: Row): boolean =>
    comment || delimiter === ' ' ? cells.length === width : numeric.filter((index) => cells[index]).length > 1;
  const worded = above.filter(({ cells }) => cells.some((cell) => /\p{L}/u.test(cell)));
  const written = worded.filter((row) => !row.comment && spans(row));
  const rows = written.length > 0 ? written : worded.slice(-2).filter(spans);
  const last = rows.at(-1);
  const units = last?.cells.some(unitAlone) && (rows.length > 1 || last.cells.every(unitAlone)) ? last : undefined;
  const names = units ? rows.at(-2) : last;
  const columns = numeric.map((index) => {
    const heading = names?.cells[index] ?? '';
    const below = units?.cells[index] ?? '';
    const { name, unit = unitAlone(below) ?? (/\p{L}/u.test(below) ? below : undefined) } = split(heading);
    return { index, heading, name, unit };
  });
  return { columns, used: [names ?? [], units ?? []].flat() };
}
