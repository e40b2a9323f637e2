import type { z } from 'zod';
import { withUnusedFluid } from '../methods/table.js';
import { CaseError, type KeyPath, type CaseProblem } from './case-error.js';
import { caseSchema, type Case } from './schema/case.js';
import { problemsOfOutlets } from './schema/outlets.js';
import { problemsAcrossSections } from './schema/rules.js';
import { problemsOfScalars, withDefaultFluid } from './schema/transport.js';
import { valuesIn } from './schema/values.js';
import { suggest } from './suggest.js';
import { UNIT_SYSTEMS } from './units.js';

type Issue = z.core.$ZodIssue;

const schemas = new Map<string, ReturnType<typeof caseSchema>>();

/** Checks a case, fills in its defaults and converts its units. Throws a `CaseError` with all that is wrong. */
export function parseCase(input: unknown): Case {
  const units = typeof input === 'object' && input && 'units' in input ? input.units : 'none';
  // Under a wrong name, any real system keeps the quantities from being reported too.
  const system = UNIT_SYSTEMS.find((known) => known === units) ?? 'si';
  const schema = schemas.get(system) ?? caseSchema(system);
  schemas.set(system, schema);
  const result = schema.safeParse(withDefaultFluid(withUnusedFluid(input), valuesIn(system)), { error: plainMessage });
  const problems = result.success
    ? [...problemsAcrossSections(result.data), ...problemsOfOutlets(result.data), ...problemsOfScalars(result.data)]
    : result.error.issues.flatMap((issue) => problemsOf(issue, []));
  if (!result.success || problems.length > 0) throw new CaseError(problems);
  return result.data;
}

const KINDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list such as [1, 2]',
  tuple: 'a list such as [1, 2]',
  object: 'keys with values',
  record: 'keys with values',
};

function shown(value: unknown): string {
  if (value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'keys with values';
  return typeof value === 'string' ? `"${value.slice(0, 80)}"` : String(value);
}

function wrongChoice(value: unknown, choices: readonly unknown[]): string {
  const advice = suggest(String(value ?? ''), choices.map(String));
  return value === undefined ? `This key is missing. ${advice}` : `${shown(value)} is not a choice here. ${advice}`;
}

function plainMessage(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (issue.code === 'invalid_value') return wrongChoice(input, issue.values);
  if (input === undefined) return 'This key is missing.';
  if (issue.code === 'invalid_type')
    return `Expected ${KINDS[issue.expected] ?? issue.expected}, and found ${shown(input)}.`;
  if (issue.code === 'invalid_union' && issue.discriminator && 'options' in issue && Array.isArray(issue.options)) {
    return wrongChoice((input as Record<string, unknown>)[issue.discriminator], issue.options);
  }
  if (issue.code === 'invalid_union') return `This key does not take ${shown(input)}.`;
  if (issue.code !== 'too_small' && issue.code !== 'too_big') return undefined;
  const bound =
    issue.code === 'too_small'
      ? `${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`
      : `at most ${issue.maximum}`;
  if (Array.isArray(input)) return `The list must have ${bound} entries, not ${input.length}.`;
  return typeof input === 'string' ? 'This must not be empty.' : `This must be ${bound}, not ${shown(input)}.`;
}

/** Whether a branch of a union failed only because the value is of another kind altogether. */
const isOtherKind = (issues: readonly Issue[]): boolean =>
  issues.every(
    (issue) =>
      issue.path.length === 0 &&
      (issue.code === 'invalid_type' || (issue.code === 'invalid_union' && issue.errors.every(isOtherKind))),
  );

function problemsOf(issue: Issue, parent: KeyPath): CaseProblem[] {
  const path = [...parent, ...(issue.path as KeyPath)];
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key, k) => ({ path: [...path, key], message: k === 0 ? issue.message : 'Unknown key.' }));
  }
  const meant = issue.code === 'invalid_union' ? issue.errors.findLast((branch) => !isOtherKind(branch)) : undefined;
  return meant?.flatMap((inner) => problemsOf(inner, path)) ?? [{ path, message: issue.message }];
}
