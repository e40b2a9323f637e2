/** Where in a file something is: a line, counted from 1, or a byte offset in a binary file. */
export type FilePlace = { readonly line: number } | { readonly offset: number };

/** A file that cannot be read. The message holds the file, the place, the problem and the remedy. */
export class FormatError extends Error {
  override readonly name = 'FormatError';

  constructor(
    readonly file: string,
    readonly place: FilePlace | undefined,
    readonly problem: string,
    readonly remedy: string,
  ) {
    const where = !place ? '' : 'line' in place ? `, line ${place.line}` : `, byte ${place.offset}`;
    super(`${file}${where}: ${problem}. ${remedy}.`);
  }
}
