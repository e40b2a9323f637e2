// What the case's JSON Schema says about a key, as far as a form needs it.
import { caseJsonSchema, type JsonSchema } from '@oseen/dataflow';

export type Keys = Readonly<Record<string, unknown>>;

export const isKeys = (value: unknown): value is Keys =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const asSchema = (schema: unknown): JsonSchema => (isKeys(schema) ? schema : {});

const SCHEMA = caseJsonSchema();

function variantsOf(schema: JsonSchema): JsonSchema[] {
  if (schema.$ref) return variantsOf(asSchema(asSchema(SCHEMA.definitions)[schema.$ref.replace('#/definitions/', '')]));
  return (schema.oneOf ?? schema.anyOf ?? schema.allOf)?.flatMap(variantsOf) ?? [schema];
}

const propertiesOf = ({ properties = {} }: JsonSchema): Map<string, JsonSchema> =>
  new Map(Object.entries(properties).map(([name, schema]) => [name, asSchema(schema)]));

/** The values that a key can take, if they are few. */
export function choicesOf(schema: JsonSchema): unknown[] | undefined {
  const lists = variantsOf(schema)
    .filter(({ type }) => type !== 'object')
    .map(
      (variant) =>
        variant.enum ?? (variant.type === 'boolean' ? [true, false] : 'const' in variant ? [variant.const] : undefined),
    );
  return lists.length > 0 && lists.every(Boolean) ? lists.flat() : undefined;
}

export const hintOf = (schema: JsonSchema): string | undefined =>
  [schema.description, variantsOf(schema)[0].title?.replace(/.+/, '($&)')].filter(Boolean).join(' ') || undefined;

export const takesFractions = (schema: JsonSchema): boolean =>
  variantsOf(schema).some(({ type }) => [type].flat().includes('number'));

/** A key that has keys of its own. */
export interface Section {
  readonly keys: ReadonlyMap<string, JsonSchema>;
  readonly required: readonly string[];
  /** Of each entry, where the user names them. */
  readonly entry?: JsonSchema;
  /** The key that decides which others there are, such as a boundary's `type`. */
  readonly tag?: string;
}

/** How to show a value as a section, unless it is a single value. */
export function sectionOf(schema: JsonSchema, value: unknown): Section | undefined {
  const variants = variantsOf(schema);
  const objects = variants.filter(({ type }) => type === 'object');
  if (
    objects.length === 0 ||
    !(isKeys(value) || (objects.length === variants.length && (value ?? undefined) === undefined))
  )
    return undefined;
  const tagsOf = (variant: JsonSchema, name: string): unknown[] =>
    choicesOf(propertiesOf(variant).get(name) ?? {}) ?? [];
  const tag = objects
    .at(-1)
    ?.required?.find((name) => objects.length > 1 && objects.every((variant) => tagsOf(variant, name).length > 0));
  const given = isKeys(value) ? value : {};
  const fitting = objects.find((variant) =>
    tag
      ? tagsOf(variant, tag).includes(given[tag]) || (given[tag] === undefined && !variant.required?.includes(tag))
      : Object.keys(given).every((name) => propertiesOf(variant).has(name)),
  );
  const chosen = fitting ?? (tag ? { required: [tag] } : objects[0]);
  const keys = propertiesOf(chosen);
  if (tag) keys.set(tag, { enum: objects.flatMap((variant) => tagsOf(variant, tag)) as string[] });
  const entry = isKeys(chosen.additionalProperties) ? chosen.additionalProperties : undefined;
  return { keys, required: chosen.required ?? [], entry, tag };
}

export const CASE_KEYS = sectionOf(SCHEMA, {}) as Section;

/** The long form of a method that is given by its name alone, if it has options to set. */
export function longFormOf(schema: JsonSchema, name: unknown): Keys | undefined {
  const tag = typeof name === 'string' ? sectionOf(schema, {})?.tag : undefined;
  return tag && (sectionOf(schema, { [tag]: name })?.keys.size ?? 0) > 1 ? { [tag]: name } : undefined;
}

/** `meanVelocity` as "Mean velocity". */
export const labelOf = (key: string): string =>
  /^(ffr|rcr)$/.test(key)
    ? key.toUpperCase()
    : key
        .replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
        .replace(/^./, (letter) => letter.toUpperCase());
