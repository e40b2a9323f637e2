import { z } from 'zod';
import { DEFAULT_METHOD } from '../methods/table.js';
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
