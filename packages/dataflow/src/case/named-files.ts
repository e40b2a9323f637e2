import type { KeyPath } from './case-error.js';

/** A file, and the key of the case that names it. */
export interface NamedFile {
  readonly key: KeyPath;
  /** As the case has it. */
  readonly path: string;
}

/** The files that a case names. It need not be a valid one. */
export function filesNamedBy(input: unknown, above: KeyPath = [], open: readonly unknown[] = []): NamedFile[] {
  // With an alias, YAML can put a section inside itself.
  if (typeof input !== 'object' || input === null || open.includes(input)) return [];
  return Object.entries(input).flatMap(([name, value]: [string, unknown]) =>
    name === 'file' && typeof value === 'string'
      ? [{ key: [...above, name], path: value }]
      : filesNamedBy(value, [...above, name], [...open, input]),
  );
}
