const { stderr } = process;
const BAR_WIDTH = 24;
/** Milliseconds between two drawings of the bar, on a terminal and in a log. */
const PAUSE = stderr.isTTY ? 100 : 2000;

let isSilent = false;
let barIsShown = false;
let drawnAt = -Infinity;

/** Names from files could otherwise drive the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '?');

/** Of several processes, only one should speak. */
export const setSilent = (silent: boolean): void => void (isSilent = silent);

/** Prints a line to standard error, in the place of the progress bar. */
export function say(message: string): void {
  if (isSilent) return;
  stderr.write(`${barIsShown ? '\r\x1b[K' : ''}${printable(message)}\n`);
  barIsShown = false;
}

/** Redraws one line on a terminal, and prints a line now and then into a log. */
export function showProgress(share: number, text: string): void {
  if (isSilent || (share < 1 && performance.now() < drawnAt + PAUSE)) return;
  drawnAt = performance.now();
  const filled = Math.floor(share * BAR_WIDTH);
  const line = `[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${String(Math.floor(100 * share)).padStart(3)}%  ${text}`;
  if (!stderr.isTTY || share >= 1) return say(line);
  stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  barIsShown = true;
}

export function duration(seconds: number): string {
  if (seconds < 1) return `${Math.round(1000 * seconds)} ms`;
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Rows as lines, with each column as wide as its widest cell. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return printable(
    rows
      .map((row) =>
        row
          .map((cell, column) => cell.padEnd(widths[column]))
          .join('  ')
          .trimEnd(),
      )
      .join('\n'),
  );
}

export const short = (value: number, digits = 6): string => String(Number(value.toPrecision(digits)));
