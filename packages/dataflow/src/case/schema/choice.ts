import type { Choice } from '@oseen/models';
import type { MethodTable, OptionRule } from '@oseen/models/internal';
import { z } from 'zod';
import { methodWords, optionWords, tableOfOption, type TableTitle } from './choice-words.js';
import { section, type Values } from './values.js';

/** A method of a table: its name, or `method` with its options. `others` are further plain names. */
export function choiceSchema(
  values: Values,
  table: MethodTable,
  title: TableTitle,
  others: readonly string[] = [],
  known: Map<MethodTable, z.ZodType<Choice, Choice>> = new Map(),
): z.ZodType<Choice, Choice> {
  const optionSchema = (key: string, rule: OptionRule): z.ZodType => {
    if (typeof rule === 'function')
      return known.get(rule()) ?? choiceSchema(values, rule(), tableOfOption(title, key), [], known);
    if (!('least' in rule)) return z.enum(rule);
    const number = values.number(undefined, { minimum: rule.least, maximum: rule.most });
    return rule.whole ? number.pipe(z.int()).meta({ title: 'whole number' }) : number;
  };
  const optionsOf = (name: string) =>
    Object.entries(table[name].options ?? {}).map(([key, rule]) => {
      const usual = 'usual' in rule && rule.usual ? `, by default ${Number(rule.usual.toPrecision(4))}` : '';
      const words = optionWords(name, key);
      return [
        key,
        optionSchema(key, rule)
          .optional()
          .meta({ description: words && words + usual }),
      ];
    });
  // Lazily, since a table may hold methods that take a part from that same table.
  const schema = z.lazy(() => {
    const [first, ...rest] = Object.keys(table).map((name) =>
      section({
        method: z.literal(name).meta({ description: methodWords(title, name) }),
        ...Object.fromEntries(optionsOf(name)),
      }),
    );
    const names = z.enum([...others, ...Object.keys(table)]);
    return z.union([names, z.discriminatedUnion('method', [first, ...rest])]).meta({ title });
  }) as z.ZodType<Choice, Choice>;
  if (others.length === 0) known.set(table, schema);
  return schema;
}
