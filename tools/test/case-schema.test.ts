// After a change to the case's keys, run this file with a last argument -u to write the schema and the reference anew.
import { caseJsonSchema, parseCase, withValue } from '@oseen/dataflow';
import { repositoryPath } from '@oseen/tools/testing';
import { Ajv, type ValidateFunction } from 'ajv';
import { readdirSync, readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { caseReference } from '../docs/case-reference.js';
import { markdownPages } from '../docs/pages.js';

const read = (path: string): string => readFileSync(repositoryPath(path), 'utf8');

test.each([
  ['apps/cli/examples/case.schema.json', () => JSON.stringify(caseJsonSchema())],
  ['docs/case-reference.md', () => caseReference(caseJsonSchema())],
])('%s is current', async (path, write) => {
  const filepath = repositoryPath(path);
  await expect(await format(write(), { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(filepath);
});

test('the schema gives the defaults that a run takes', () => {
  const { solver } = parseCase(parse(read('apps/cli/examples/cavity.yaml')));
  const properties = Object.fromEntries(Object.entries(solver).map(([key, value]) => [key, { default: value }]));
  expect(caseJsonSchema().properties?.solver).toMatchObject({ properties });
});

let validator: ValidateFunction | undefined;

/** What a validator that knows only the JSON Schema finds wrong. */
function faultsOf(input: unknown): string {
  validator ??= new Ajv({ allowUnionTypes: true }).compile(JSON.parse(JSON.stringify(caseJsonSchema())));
  return validator(input) ? '' : JSON.stringify(validator.errors);
}

const casesIn = (folder: string): string[] =>
  readdirSync(repositoryPath(folder)).flatMap((name) => (name.endsWith('.yaml') ? `${folder}/${name}` : []));

test.each([...casesIn('apps/cli/examples'), ...casesIn('apps/studio/public/examples')])(
  'the schema accepts %s, also with its defaults filled in',
  (path) => {
    expect(faultsOf(parse(read(path)))).toBe('');
    expect(faultsOf(JSON.parse(JSON.stringify(parseCase(parse(read(path))))))).toBe('');
  },
);

test.each(casesIn('apps/cli/examples'))('%s points editors to the schema beside it', (path) => {
  expect(read(path)).toContain('# yaml-language-server: $schema=./case.schema.json\n');
});

const snippets = markdownPages().flatMap((page) =>
  [...read(page).matchAll(/```yaml\n([^`]*)```/g)].map(([, text], k) => ({ page, number: k + 1, input: parse(text) })),
);

test.each(snippets)('YAML block $number of $page is a case, or part of one', ({ input }) => {
  const isWhole = 'mesh' in input && 'boundaries' in input;
  expect(faultsOf({ mesh: {}, boundaries: {}, ...input })).toBe('');
  if (isWhole) expect(parseCase(input).version).toBe(1);
});

test.each([
  ['fluid.viscosty', 1],
  ['fluid.viscosity', -1],
  ['fluid.density', null],
  ['times', {}],
  ['units', 'mks'],
  ['boundaries.wall.type', 'noslip'],
  ['boundaries.wall.backflow', 1],
  ['boundaries.inlet.meanVelocity', { file: 'a.csv', units: 'cm/s' }],
  ['discretization.degree', 2],
  ['discretization.stabilization', { method: 'supg', alpha: 1 }],
  ['solver.preconditioner', { method: 'block', velocity: { method: 'schwarz', local: 'ilu1' } }],
])('the schema refuses %s: %j, as a run does', (path, value) => {
  const input = withValue(parse(read('apps/cli/examples/artery.yaml')), path, value);
  expect(faultsOf(input)).not.toBe('');
  expect(() => parseCase(input)).toThrow(path.split('.')[0]);
});
