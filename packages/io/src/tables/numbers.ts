export type DecimalMark = '.' | ',';

const spelling = (mark: string, group: string): RegExp =>
  new RegExp(`^[+-]?((\\d+|[1-9]\\d{0,2}([${group}'’ ]\\d{3})+)(${mark}\\d+|\\.)?|${mark}\\d+)([ed][+-]?\\d+)?$`, 'i');

const SPELLINGS = { '.': spelling('\\.', ','), ',': spelling(',', '.') };
const LONGEST_NUMBER = 400;

/** The number in a cell, which may have separators of thousands or a Fortran exponent; or NaN. */
export function numberIn(cell: string, mark: DecimalMark): number {
  const text = cell.replace(/[−–]/g, '-');
  if (text.length > LONGEST_NUMBER || !SPELLINGS[mark].test(text)) return NaN;
  const digits = text.replace(mark === '.' ? /[,'’ ]/g : /[.'’ ]/g, '');
  return Number(digits.replace(',', '.').replace(/d/i, 'e'));
}

export const isNumber = (cell = ''): boolean =>
  !Number.isNaN(numberIn(cell, '.')) || !Number.isNaN(numberIn(cell, ','));

/** The mark that more cells cannot be read without. Cells such as 12 and 1,250 say nothing. */
export function evidentMark(cells: readonly string[]): DecimalMark | undefined {
  const lead = (cell: string): number =>
    Number(Number.isNaN(numberIn(cell, ','))) - Number(Number.isNaN(numberIn(cell, '.')));
  const leads = cells.map(lead).filter((value) => value !== 0);
  if (leads.length === 0) return undefined;
  return leads.reduce((sum, value) => sum + value) >= 0 ? '.' : ',';
}
