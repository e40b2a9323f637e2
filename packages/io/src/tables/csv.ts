import Papa from 'papaparse';

/**
 * One CSV row, with its line end. Numbers read back exactly. Text is quoted where it needs to be, and gets a leading
 * apostrophe if a spreadsheet would run it as a formula.
 */
export function csvLine(values: readonly (string | number)[]): string {
  return `${Papa.unparse([values], { escapeFormulae: /^[=+\-@\t\r]/ })}\n`;
}
