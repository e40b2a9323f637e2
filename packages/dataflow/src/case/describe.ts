import { z } from 'zod';
import { DEFAULT_METHOD } from '../methods/table.js';
import type { KeyPath } from './case-error.js';
import { caseSchema } from './schema/case.js';

/** A JSON Schema, as plain data. */
export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The keys of a case as a user writes them, in JSON Schema, for editors and forms. `parseCase` checks much more. */
export function caseJsonSchema(): JsonSchema {
  const whole = caseSchema('si').meta({ title: 'Oseen case' });
  return z.toJSONSchema(whole, {
    io: 'input',
    // Editors know this draft without fetching it.
    target: 'draft-7',
    override({ zodSchema, jsonSchema }) {
      // zod drops the default of a value that it converts.
      if (zodSchema instanceof z.ZodDefault) jsonSchema.default = zodSchema.def.defaultValue;
      // These two keys are filled in before the schema sees them.
      const method = jsonSchema.properties?.method;
      if (typeof method === 'object' && method.const === DEFAULT_METHOD) delete jsonSchema.required;
      if (zodSchema === whole) jsonSchema.required = jsonSchema.required?.filter((key) => key !== 'fluid');
    },
  });
}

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
