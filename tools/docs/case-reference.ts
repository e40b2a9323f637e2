// Writes docs/case-reference.md from the case's JSON Schema.
import type { JsonSchema } from '@oseen/dataflow';

const PREFACE = `# Case reference

<!-- Generated from packages/dataflow/src/case/schema by tools/test/case-schema.test.ts. -->

Every key of a case. [Writing a case](cases.md) explains units, formulas and the names of boundaries. A quantity, such as a length,
is a number in the case's units, or text with a unit of its own. NAME is a name of your choice, and a key in bold must be given.`;

/** Where the manual explains each section. */
const EXPLAINED: Readonly<Record<string, string>> = {
  mesh: 'See [meshes](meshes.md), [meshing a vessel](meshing.md) and [file formats](file-formats.md).',
  fluid: 'See [viscosity](viscosity.md).',
  'fluid.rheology': 'See [the laws](viscosity.md#rheology).',
  heat: 'See [convection](convection.md).',
  time: 'See [cycles](blood-flow.md#cycles) and [adaptive steps](reactive-runs.md#adaptive-steps).',
  boundaries: 'See [boundaries](boundaries.md), [blood flow](blood-flow.md) and [convection](convection.md).',
  tuning: 'See [tuning](blood-flow.md#tuning).',
  discretization: 'See [choosing a method](choosing-a-method.md).',
  adapt: 'See [adaptivity](adaptivity.md).',
  solver: 'See [linear solvers](solvers.md).',
  output: 'See [results](command-line.md#results).',
  'waveform file':
    'See [waveform files](blood-flow.md#waveform-files). This is for a flow; other keys take their own unit.',
  stabilization: 'See [stabilisations](choosing-a-method.md#stabilisations).',
  preconditioner: 'See [linear solvers](solvers.md) and [subdomain solvers](methods/subdomain-solvers.md).',
};

const short = (value: number): string =>
  value !== 0 && (value >= 1e6 || Math.abs(value) < 1e-3) ? value.toExponential().replace('+', '') : String(value);

const code = (value: unknown): string => `\`${typeof value === 'number' ? short(value) : String(value)}\``;

const list = (values: readonly unknown[]): string => values.map(code).join(', ');

const table = (header: readonly string[], rows: readonly (readonly string[])[]): string =>
  [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

const linkTo = (heading: string, text = heading): string =>
  `[${text}](#${heading.toLowerCase().replace(/ /g, '-').replace(/\./g, '')})`;

function boundsOf({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }: JsonSchema): string {
  const largest = maximum === Number.MAX_SAFE_INTEGER ? undefined : maximum;
  const signs = Object.entries({ '≥': minimum, '>': exclusiveMinimum, '≤': largest, '<': exclusiveMaximum });
  return signs.flatMap(([sign, bound]) => (typeof bound === 'number' ? ` ${sign} ${short(bound)}` : [])).join(',');
}

export function caseReference(root: JsonSchema): string {
  const definitions = root.definitions as Record<string, JsonSchema>;
  /** What gets a heading of its own, in the order in which it was met. */
  const [sections, shapes] = [new Map<string, JsonSchema>(), new Map<string, JsonSchema>()];

  function resolved(schema: unknown): JsonSchema {
    const { $ref, allOf, ...own } = schema as JsonSchema;
    const target = $ref ? definitions[$ref.replace('#/definitions/', '')] : allOf?.[0];
    return target ? { ...resolved(target), ...own } : own;
  }
  const branchesOf = ({ anyOf, oneOf }: JsonSchema): JsonSchema[] | undefined => (anyOf ?? oneOf)?.map(resolved);
  const keysOf = ({ properties = {} }: JsonSchema) =>
    Object.entries(properties).map(([key, schema]) => [key, resolved(schema)] as const);
  const entryOf = ({ additionalProperties: entry }: JsonSchema): JsonSchema | undefined =>
    typeof entry === 'object' ? resolved(entry) : undefined;
  /** The forms with keys that a value can take, itself or as the entries of a list. */
  const formsOf = (schema: JsonSchema): JsonSchema[] =>
    schema.properties ? [schema] : (branchesOf(schema) ?? [schema.items ?? []].flat().map(resolved)).flatMap(formsOf);

  function takes(schema: JsonSchema, path: string): string {
    const { title, type, items, minItems, maxItems } = schema;
    if (title && formsOf(schema).length > 0) {
      if (!shapes.has(title)) shapes.set(title, schema);
      return linkTo(title);
    }
    if (title) return title + boundsOf(schema);
    if ('const' in schema || schema.enum) return list(schema.enum ?? [schema.const]);
    const entry = entryOf(schema);
    if (schema.oneOf || entry?.oneOf || (schema.properties && !path.includes('.'))) {
      sections.set(path, entry ?? schema);
      return linkTo(path, entry ? 'NAME: keys' : 'keys');
    }
    const branches = branchesOf(schema);
    if (branches) return branches.map((branch) => takes(branch, path)).join('; or ');
    if (entry) return `NAME: ${takes(entry, path)}`;
    if (Array.isArray(items)) return `[${items.map((item) => takes(resolved(item), path)).join(', ')}]`;
    const length = maxItems ? [...new Set([minItems, maxItems])].join(' to ') : '';
    if (items) return `list${length && ` of ${length}`}: ${takes(resolved(items), path)}`;
    if (type === 'integer') return `whole number${boundsOf(schema)}`;
    return type === 'object' ? 'keys' : type === 'boolean' ? list([true, false]) : 'text';
  }

  /** Key, value, default and description, also of the keys below, which are named from `section` on. */
  function rowsOf(form: JsonSchema, section: string, above = ''): string[][] {
    return keysOf(form).flatMap(([key, schema]) => {
      if (!schema.description) throw new Error(`The key ${section}.${above}${key} has no description.`);
      const [name, entry] = [above + key, entryOf(schema)];
      const usual = schema.default === undefined || typeof schema.default === 'object' ? '' : code(schema.default);
      const shown = form.required?.includes(key) ? `**${code(name)}**` : code(name);
      const row = [shown, takes(schema, section ? `${section}.${name}` : name), usual, schema.description];
      const inner = entry ?? schema;
      const isInline = section && inner.properties && !inner.title;
      return [row, ...(isInline ? rowsOf(inner, section, entry ? `${name}.NAME.` : `${name}.`) : [])];
    });
  }

  function tablesOf(section: string, schema: JsonSchema): string[] {
    const forms = formsOf(schema);
    if (forms.length === 1) return [table(['Key', 'Takes', 'Default', 'Is'], rowsOf(forms[0], section))];
    const [tag] = keysOf(forms[0]).find(([, key]) => 'const' in key) ?? [];
    const kinds = forms.map((form) => {
      const rows = rowsOf(form, section);
      return tag
        ? { name: rows[0][1], is: rows[0][3], rows: rows.slice(1) }
        : { name: `a ${form.title}`, is: '', rows };
    });
    // A key that several kinds share stands once.
    const owners = new Map<string, string[]>();
    for (const { name, rows } of kinds)
      for (const row of rows.map((cells) => JSON.stringify(cells))) owners.set(row, [...(owners.get(row) ?? []), name]);
    const keys = [...owners]
      .sort(([, a], [, b]) => Number(a.length === kinds.length) - Number(b.length === kinds.length))
      .map(([row, names]) => [names.length === kinds.length ? 'all' : names.join(', '), ...JSON.parse(row)]);
    const isChoice = branchesOf(schema)?.some((branch) => branch.enum);
    return [
      isChoice ? `A name, or \`{ ${tag}: NAME }\` with options.` : '',
      tag
        ? table(
            [code(tag), 'Is'],
            kinds.map(({ name, is }) => [name, is]),
          )
        : '',
      table(['For', 'Key', 'Takes', 'Default', 'Is'], keys),
    ];
  }

  const parts = [PREFACE, table(['Key', 'Takes', 'Default', 'Is'], rowsOf(root, ''))];
  const written = new Set<string>();
  const write = (heading: string, name: string, schema: JsonSchema): void => {
    written.add(name);
    parts.push(heading, EXPLAINED[name] ?? '', ...tablesOf(name, schema));
    for (const [path, below] of sections)
      if (path.startsWith(`${name}.`) && !written.has(path)) write(`### ${code(path)}`, path, below);
  };
  for (const [path, schema] of sections) if (!written.has(path)) write(`## ${code(path)}`, path, schema);
  for (const [title, schema] of shapes) write(`## ${title[0].toUpperCase()}${title.slice(1)}`, title, schema);
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
