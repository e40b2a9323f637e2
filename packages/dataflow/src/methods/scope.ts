import type { Mesh } from '@oseen/geometry';
import { CaseError, type KeyPath, type CaseProblem } from '../case/case-error.js';
import type { Case } from '../case/schema/case.js';
import { solverSchema } from '../case/schema/numerics.js';
import { outputSchema } from '../case/schema/output.js';
import { scalarKeys } from '../case/schema/transport.js';
import { valuesIn } from '../case/schema/values.js';
import type { Method } from './method.js';

const ALWAYS = ['version', 'units', 'mesh', 'equations', 'discretization', 'adapt', 'output.probes'];

export const UNUSED_FLUID = { density: 1, viscosity: 1 };

const WAY_OUT = 'or leave out discretization.method for finite elements.';

const capitalized = (title: string): string => title[0].toUpperCase() + title.slice(1);

/** A problem that says what the method needs instead. */
export const needs = ({ title }: Pick<Method, 'title'>, path: KeyPath, what: string): CaseProblem => ({
  path,
  message: `${capitalized(title)} needs ${what}. Give that, ${WAY_OUT}`,
});

export const cannotUse = ({ title }: Pick<Method, 'title'>, path: KeyPath): CaseProblem => ({
  path,
  message: `${capitalized(title)} cannot use this. Remove it, ${WAY_OUT}`,
});

/** The keys that differ from their defaults and are not among `taken`. A key that is new to the case is so refused. */
function* foreignKeys(run: Case, taken: readonly string[]): Iterable<KeyPath> {
  const values = valuesIn(run.units);
  const defaults: Record<string, Record<string, unknown> | undefined> = {
    fluid: UNUSED_FLUID,
    solver: solverSchema(values).parse({}),
    output: outputSchema(values).parse({}),
  };
  if (taken.some((key) => key.startsWith('heat.'))) defaults.heat = { reference: 0 };
  for (const [name, section] of Object.entries({ ...run })) {
    if (section === undefined || name === 'boundaries' || taken.includes(name)) continue;
    if (!defaults[name] && !taken.some((key) => key.startsWith(`${name}.`))) yield [name];
    else {
      for (const [key, value] of Object.entries(section))
        if (!taken.includes(`${name}.${key}`) && JSON.stringify(value) !== JSON.stringify(defaults[name]?.[key]))
          yield [name, key];
    }
  }
  const scalars = Object.keys(scalarKeys(values)).filter((key) => !taken.includes(`boundaries.${key}`));
  for (const [name, condition] of Object.entries(run.boundaries)) {
    for (const [key, value] of Object.entries(condition))
      if (value !== undefined && scalars.includes(key)) yield ['boundaries', name, key];
  }
}

export function* problemsOfMethod(method: Method, run: Case): Iterable<CaseProblem> {
  yield* method.problems?.(run) ?? [];
  if (!method.scope) return;
  const { keys, equations, boundaries } = method.scope;
  if (equations && !equations.includes(run.equations))
    yield needs(method, ['equations'], equations.map((name) => `"equations: ${name}"`).join(' or '));
  if (!equations && run.equations !== 'navier-stokes') yield cannotUse(method, ['equations']);
  for (const [key, { type }] of Object.entries(run.boundaries)) {
    const choices = boundaries.length > 1 ? `one of the types ${boundaries.join(', ')}` : `a ${boundaries[0]}`;
    if (!boundaries.includes(type)) yield needs(method, ['boundaries', key, 'type'], `${choices} on every side`);
  }
  for (const path of foreignKeys(run, [...ALWAYS, ...keys])) yield cannotUse(method, path);
}

export function checkCells(method: Method, { shape, dimension }: Mesh): void {
  const shapes = method.scope?.shapes;
  if (!shapes || shapes.includes(shape)) return;
  const what = `cells of the shape ${shapes.join(' or ')}, and this mesh is ${dimension}D with the shape ${shape}`;
  throw new CaseError([needs(method, ['mesh'], what)]);
}
