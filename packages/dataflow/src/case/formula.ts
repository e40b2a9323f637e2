import jsep from 'jsep';
import { suggest } from './suggest.js';

/** A number, or arithmetic on x, y, z and t as text. */
export type Formula = number | string;

export type Variable = 'x' | 'y' | 'z' | 't';

/** A parsed formula. Operators are functions too. */
export type Syntax = number | Variable | { readonly name: string; readonly operands: readonly Syntax[] };

export class FormulaError extends SyntaxError {}

const MAX_LENGTH = 2000;
const CONSTANTS = new Map(Object.entries({ pi: Math.PI, e: Math.E }));
const modulo = (a: number, b: number): number => a - b * Math.floor(a / b);

type Arithmetic = (...operands: number[]) => number;

const NAMED = [
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'atan2',
  'sinh',
  'cosh',
  'tanh',
  'exp',
  'log',
  'log10',
] as const;
const FUNCTIONS = new Map<string, Arithmetic>([
  ...[...NAMED, ...(['sqrt', 'pow', 'abs', 'sign', 'floor', 'ceil', 'min', 'max'] as const)].map(
    (name) => [name, Math[name] as Arithmetic] as const,
  ),
  ['mod', modulo],
]);

const OPERATORS = new Map(
  Object.entries<Arithmetic>({
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => a / b,
    '%': modulo,
    '**': Math.pow,
    '<': (a, b) => Number(a < b),
    '<=': (a, b) => Number(a <= b),
    '>': (a, b) => Number(a > b),
    '>=': (a, b) => Number(a >= b),
    '&&': (a, b) => Number(a !== 0 && b !== 0),
    '||': (a, b) => Number(a !== 0 || b !== 0),
    '?': (test, a, b) => (test ? a : b),
  }),
);

/** The parser forgets brackets, and they tell (-x)^2 from -x^2. So each pair is first made a call of this name. */
const BRACKETS = '$';

export function parseFormula(formula: Formula, variables: readonly Variable[]): Syntax {
  if (typeof formula === 'number') return formula;
  if (formula.length > MAX_LENGTH) throw new FormulaError(`A formula may have at most ${MAX_LENGTH} characters.`);
  const unreadable = new FormulaError(
    `"${formula}" is not a formula. Write it like 2*sin(pi/3)^2, with a point for decimals.`,
  );

  const convert = (expression: jsep.Expression): Syntax => {
    const node = expression as jsep.CoreExpression;
    if (node.type === 'Literal' && typeof node.value === 'number') return node.value;
    if (node.type === 'Identifier') {
      const known = CONSTANTS.get(node.name) ?? variables.find((variable) => variable === node.name);
      if (known !== undefined) return known;
      throw new FormulaError(
        `"${node.name}" is unknown here. ${suggest(node.name, [...variables, ...CONSTANTS.keys()], 'The names are')}`,
      );
    }
    if (node.type === 'UnaryExpression' && '+-'.includes(node.operator)) {
      return { name: node.operator, operands: [0, convert(node.argument)] };
    }
    if (node.type === 'BinaryExpression' && OPERATORS.has(node.operator)) {
      const left = node.left as jsep.CoreExpression;
      if (node.operator === '**' && left.type === 'UnaryExpression')
        return convert({ ...left, argument: { ...node, left: left.argument } });
      return { name: node.operator, operands: [convert(left), convert(node.right)] };
    }
    if (node.type === 'ConditionalExpression')
      return { name: '?', operands: [node.test, node.consequent, node.alternate].map(convert) };
    if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier') throw unreadable;
    const [name, operands] = [String(node.callee.name), node.arguments.map(convert)];
    if (name === BRACKETS && operands.length === 1) return operands[0];
    if (name === BRACKETS) throw unreadable;
    const arity = FUNCTIONS.get(name)?.length;
    if (!arity)
      throw new FormulaError(
        `"${name}" is not a function. ${suggest(name, [...FUNCTIONS.keys()], 'The functions are')}`,
      );
    if (operands.length !== arity)
      throw new FormulaError(`${name} takes ${arity === 1 ? 'one argument' : 'two arguments'}.`);
    return { name, operands };
  };

  let tree: jsep.Expression;
  try {
    tree = jsep(formula.replaceAll('^', '**').replace(/(?<![\w.]\s*)\(/g, `${BRACKETS}(`));
  } catch {
    throw unreadable;
  }
  return convert(tree);
}

export type Evaluator = (point: readonly number[], time: number) => number;

export function evaluator(syntax: Syntax): Evaluator {
  if (typeof syntax === 'number') return () => syntax;
  if (syntax === 't') return (_, time) => time;
  if (typeof syntax === 'string') {
    const axis = 'xyz'.indexOf(syntax);
    return (point) => point[axis] ?? 0;
  }
  const apply = (FUNCTIONS.get(syntax.name) ?? OPERATORS.get(syntax.name)) as Arithmetic;
  const [a, b, c] = syntax.operands.map(evaluator);
  if (!b) return (point, time) => apply(a(point, time));
  if (!c) return (point, time) => apply(a(point, time), b(point, time));
  return (point, time) => apply(a(point, time), b(point, time), c(point, time));
}

/** A formula as a function of a point and the time. In 2D, z is 0. */
export const compileFormula = (formula: Formula): Evaluator => evaluator(parseFormula(formula, ['x', 'y', 'z', 't']));

export function mentions(syntax: Syntax, variable: Variable): boolean {
  return typeof syntax === 'object'
    ? syntax.operands.some((operand) => mentions(operand, variable))
    : syntax === variable;
}
