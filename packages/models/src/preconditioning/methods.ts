import type { Mesh } from '@oseen/geometry';

/** A method's name, or that name with options. An option may be the choice of a part, so choices nest. */
export type Choice = string | { readonly method: string; readonly [option: string]: Choice | number | undefined };

/** What an option takes: a number in a range, one of some words, or a choice from a table. */
export type OptionRule =
  | { readonly least: number; readonly most: number; readonly whole?: boolean; readonly usual?: number }
  | readonly string[]
  | (() => MethodTable);

type Rules = Readonly<Record<string, OptionRule>>;

export type OptionsOf<R extends Rules> = {
  readonly [Key in keyof R]?: R[Key] extends readonly (infer Word)[]
    ? Word
    : R[Key] extends () => unknown
      ? Choice
      : number;
};

/** What decides whether a method is defined for a problem. */
export interface Setting {
  readonly mesh: Mesh;
  /** The flow's element pair. */
  readonly elements?: string;
  /** Whether the temperature is solved for together with the flow. */
  readonly coupledHeat?: boolean;
  /** What the momentum equation holds besides the terms of steady Stokes flow. */
  readonly convection?: boolean;
  readonly transient?: boolean;
  readonly darcy?: boolean;
  readonly rheology?: boolean;
  /** What is to be preconditioned: the `flow`, the `scalars`, or the option that the choice stands under. */
  readonly role: string;
}

export interface Method<Context = never, Result = unknown, R extends Rules = Rules> {
  readonly options?: R;
  /** Why the method cannot be used here, if it cannot: "it needs ...". */
  unfit?(setting: Setting, options: OptionsOf<R>): string | undefined;
  build(context: Context, options: OptionsOf<R>): Result;
}

/** Methods by name. */
export type MethodTable<Context = never, Result = unknown> = Readonly<Record<string, Method<Context, Result>>>;

/** An entry of a table, whose options get their types from their rules. */
export const method = <Context, Result, const R extends Rules>(
  definition: Method<Context, Result, R>,
): Method<Context, Result> => definition as unknown as Method<Context, Result>;

/** A choice that is unknown, or not defined for the problem. */
export class ChoiceError extends RangeError {
  override readonly name = 'ChoiceError';

  /** `path` leads through nested options to the fault. */
  constructor(
    readonly path: readonly string[],
    readonly problem: string,
    key = 'preconditioner',
  ) {
    super(`${[key, ...path].join('.')}: ${problem}`);
  }
}

/** The name of the chosen method. */
export const nameOf = (choice: Choice): string => (typeof choice === 'string' ? choice : choice.method);

function optionsOf(choice: Choice): OptionsOf<Rules> {
  if (typeof choice === 'string') return {};
  const given = Object.entries(choice).filter(([key, value]) => key !== 'method' && value !== undefined);
  return Object.fromEntries(given) as OptionsOf<Rules>;
}

/** The choice that a method was given for one of its parts. */
export const partOf = (choice: Choice, part: string): Choice | undefined =>
  optionsOf(choice)[part] as Choice | undefined;

/** Builds a choice that has been checked. */
export const buildChoice = <Context, Result>(
  table: MethodTable<Context, Result>,
  choice: Choice,
  context: Context,
): Result => table[nameOf(choice)].build(context, optionsOf(choice));

/** @throws ChoiceError */
export function checkChoice(table: MethodTable, choice: Choice, setting: Setting, path: string[] = []): void {
  const [name, options] = [nameOf(choice), optionsOf(choice)];
  const cause = Object.hasOwn(table, name) ? table[name].unfit?.(setting, options) : 'there is no such method';
  if (cause) {
    const fitting = Object.keys(table).filter((other) => !table[other].unfit?.(setting, {}));
    throw new ChoiceError(path, `"${name}" cannot be used here: ${cause}. The choices are ${fitting.join(', ')}.`);
  }
  const rules = table[name].options ?? {};
  for (const [key, value] of Object.entries<unknown>(options)) {
    const at = [...path, key];
    if (!Object.hasOwn(rules, key))
      throw new ChoiceError(at, `This is no option of ${name}, which has ${Object.keys(rules).join(', ') || 'none'}.`);
    const rule = rules[key];
    if (typeof rule === 'function') checkChoice(rule(), value as Choice, { ...setting, role: key }, at);
    else if (!('least' in rule)) {
      if (!rule.includes(value as string)) throw new ChoiceError(at, `The choices are ${rule.join(', ')}.`);
    } else if (!(typeof value === 'number' && value >= rule.least && value <= rule.most) || (rule.whole && value % 1))
      throw new ChoiceError(
        at,
        `This must be a ${rule.whole ? 'whole ' : ''}number from ${rule.least} to ${rule.most}.`,
      );
  }
}
