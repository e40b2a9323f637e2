import { z } from 'zod';
import { compileFormula, FormulaError, mentions, parseFormula, type Formula, type Variable } from '../formula.js';
import { suggest } from '../suggest.js';
import { UnitError, unitSize, type Dimension, type UnitSystem } from '../units.js';

/** An object that refuses unknown keys, and points to the nearest known one. `hint` may know better. */
export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
  hint: (key: string) => string = () => '',
): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error(issue) {
      if (issue.code !== 'unrecognized_keys') return undefined;
      const [key] = issue.keys;
      return `${hint(key) || 'Unknown key.'} ${suggest(key, Object.keys(shape), 'The keys here are')}`;
    },
  });
}

/** Splits "3.5 mPa s" or "5*sin(t) mL/s" where a formula ends and a unit begins. */
function splitUnit(text: string, variables: readonly Variable[]): [formula: string, unit?: string] {
  const failureOf = (formula: string): unknown => {
    try {
      parseFormula(formula, variables);
      return undefined;
    } catch (error) {
      return error;
    }
  };
  const failure = failureOf(text);
  if (!failure) return [text];
  const starts = [...text.slice(0, 2000).matchAll(/(?<=[\w.)])\s+(?=[A-Za-zµμ]|1\/)|(?<=[\d)])(?=[A-DF-Za-df-zµμ])/g)];
  const start = starts.findLast(({ index }) => !failureOf(text.slice(0, index)));
  if (!start) throw failure;
  return [text.slice(0, start.index), text.slice(start.index).trim()];
}

/** The formula in the case's own units, and as a number if it is constant. */
function normalize(value: Formula, variables: readonly Variable[], system: UnitSystem, dimension?: Dimension): Formula {
  if (typeof value === 'number') return value;
  const [formula, unit] = splitUnit(value.trim(), variables);
  if (unit && !dimension) throw new UnitError(`"${value}" is not a formula, and this key takes no unit.`);
  const size = unit && dimension ? unitSize(unit, dimension, system) : 1;
  const syntax = parseFormula(formula, variables);
  if (variables.some((variable) => mentions(syntax, variable))) return size === 1 ? formula : `(${formula})*${size}`;
  const number = compileFormula(formula)([], 0) * size;
  if (!Number.isFinite(number)) throw new FormulaError(`"${value}" is ${number}, not a finite number.`);
  return size === 1 ? number : Number(number.toPrecision(15));
}

/** Turns the errors of units and formulas into issues of the key being read. */
export function reporting<In, Out>(read: (value: In) => Out): (value: In, context: z.RefinementCtx) => Out {
  return (value, context) => {
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof UnitError || error instanceof FormulaError)) throw error;
      context.addIssue({ code: 'custom', message: error.message });
      return z.NEVER;
    }
  };
}

/** Named as in JSON Schema. */
interface Bounds {
  readonly minimum?: number;
  readonly exclusiveMinimum?: number;
  readonly maximum?: number;
  readonly exclusiveMaximum?: number;
}

function within({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }: Bounds): z.ZodNumber {
  let schema = z.number();
  if (minimum !== undefined) schema = schema.min(minimum);
  if (exclusiveMinimum !== undefined) schema = schema.gt(exclusiveMinimum);
  if (maximum !== undefined) schema = schema.max(maximum);
  return exclusiveMaximum === undefined ? schema : schema.lt(exclusiveMaximum);
}

/** Schemas of values that may carry a unit, and come out in the case's units. Without a dimension they take none. */
export interface Values {
  readonly system: UnitSystem;
  formula(variables: readonly Variable[], dimension?: Dimension): z.ZodType<Formula, Formula>;
  number(dimension?: Dimension, bounds?: Bounds): z.ZodType<number, Formula>;
  positive(dimension?: Dimension): z.ZodType<number, Formula>;
  nonNegative(dimension?: Dimension): z.ZodType<number, Formula>;
  /** A list of two or three lengths. */
  point(): z.ZodType<number[], Formula[]>;
  /** The name of a unit, which stays a name. */
  unit(dimension: Dimension): z.ZodType<string, string>;
}

/** Such as "velocity, or a formula of t". */
const titleFor = (variables: readonly Variable[], dimension?: Dimension): string =>
  `${dimension ?? 'number'}${variables.length > 0 ? `, or a formula of ${variables.join(', ')}` : ''}`;

export function valuesIn(system: UnitSystem): Values {
  const formula = (variables: readonly Variable[], dimension?: Dimension, bounds?: Bounds) =>
    z
      .union([z.number(), z.string()])
      .meta({ title: titleFor(variables, dimension), ...bounds })
      .transform(reporting((value: Formula) => normalize(value, variables, system, dimension)));
  const number: Values['number'] = (dimension, bounds = {}) =>
    formula([], dimension, bounds).transform(Number).pipe(within(bounds));
  return {
    system,
    formula,
    number,
    positive: (dimension) => number(dimension, { exclusiveMinimum: 0 }),
    nonNegative: (dimension) => number(dimension, { minimum: 0 }),
    point: () => z.array(number('length')).min(2).max(3),
    unit: (dimension) =>
      z
        .string()
        .meta({ title: `unit of ${dimension}` })
        .transform(
          reporting((unit: string) => {
            unitSize(unit, dimension, system);
            return unit;
          }),
        ),
  };
}

export const count = z.int().positive();

/** Names of boundaries may be numbers. */
export const name = z.union([z.string(), z.number()]).meta({ title: 'name' }).transform(String);

/** A check that an object has exactly one of some keys. */
export function exactlyOne<T extends object>(
  ...keys: (keyof T & string)[]
): (value: T, context: z.RefinementCtx) => void {
  return (value, context) => {
    const given = keys.filter((key) => value[key] !== undefined);
    if (given.length === 0) context.addIssue({ code: 'custom', message: `Give one of ${keys.join(', ')}.` });
    if (given.length > 1)
      context.addIssue({ code: 'custom', path: [given[1]], message: `Give only one of ${given.join(' and ')}.` });
  };
}
