import { z } from 'zod';
import type { KeyPath } from './case-error.js';
import { caseSchema } from './schema/case.js';

/** A JSON Schema, as plain data. */
export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The keys of a case as a user writes them, in JSON Schema, for editors and forms. `parseCase` checks much more. */
export const caseJsonSchema = (): JsonSchema => z.toJSONSchema(caseSchema('si'), { io: 'input' });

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
