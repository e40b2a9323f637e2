import type { Choice } from '@oseen/models';
import type { MethodTable, OptionRule } from '@oseen/models/internal';
import { z } from 'zod';
import { section, type Values } from './values.js';

/** A method of a table: its name, or `method` with its options. `others` are further plain names. */
export function choiceSchema(
  values: Values,
  table: MethodTable,
  others: readonly string[] = [],
  known: Map<MethodTable, z.ZodType<Choice, Choice>> = new Map(),
): z.ZodType<Choice, Choice> {
  const optionSchema = (rule: OptionRule): z.ZodType => {
    if (typeof rule === 'function') return known.get(rule()) ?? choiceSchema(values, rule(), [], known);
    if (!('least' in rule)) return z.enum(rule);
    return values.number().pipe((rule.whole ? z.int() : z.number()).min(rule.least).max(rule.most));
  };
  // Lazily, since a table may hold methods that take a part from that same table.
  const schema = z.lazy(() => {
    const [first, ...rest] = Object.entries(table).map(([name, { options = {} }]) =>
      section({
        method: z.literal(name),
        ...Object.fromEntries(Object.entries(options).map(([key, rule]) => [key, optionSchema(rule).optional()])),
      }),
    );
    return z.union([z.enum([...others, ...Object.keys(table)]), z.discriminatedUnion('method', [first, ...rest])]);
  }) as z.ZodType<Choice, Choice>;
  if (others.length === 0) known.set(table, schema);
  return schema;
}
