import { abs, cos, exp, expression, given, log, max, min, position, positive, pow, sin, sqrt, tanh } from '@oseen/fem';
import { Parameter, type Expression } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import { evaluator, mentions, parseFormula, type Formula, type Syntax } from './formula.js';

const below = (a: Expression, b: Expression): Expression => positive(b.minus(a));
const not = (a: Expression): Expression => expression(1).minus(a);

/** `test ? a : b` is missing on purpose: arithmetic would let a NaN in the branch not taken through. */
const TRANSLATIONS = new Map(
  Object.entries<(a: Expression, b: Expression) => Expression>({
    ...{ abs, cos, exp, log, max, min, pow, sin, sqrt, tanh },
    '+': (a, b) => a.plus(b),
    '-': (a, b) => a.minus(b),
    '*': (a, b) => a.times(b),
    '/': (a, b) => a.over(b),
    '**': pow,
    '<': below,
    '>': (a, b) => below(b, a),
    '<=': (a, b) => not(below(b, a)),
    '>=': (a, b) => not(below(a, b)),
    '&&': (a, b) => positive(abs(a)).times(positive(abs(b))),
    '||': (a, b) => positive(abs(a).plus(abs(b))),
    tan: (a) => sin(a).over(cos(a)),
    log10: (a) => log(a).times(Math.LOG10E),
    sign: (a) => positive(a).minus(positive(a.negated())),
  }),
);

/**
 * A formula in the language of forms. A function that the language lacks is evaluated in JavaScript, which is slower,
 * and needs `time`, the meaning of t, to be a parameter.
 */
export function formulaExpression(formula: Formula, mesh: Mesh, time: Expression): Expression {
  const translate = (syntax: Syntax): Expression => {
    if (typeof syntax === 'number') return expression(syntax);
    if (syntax === 't') return time;
    if (typeof syntax === 'string') {
      const axis = 'xyz'.indexOf(syntax);
      return axis < mesh.dimension ? position(mesh).at(axis) : expression(0);
    }
    const inSpace = (['x', 'y', 'z'] as const).some((axis) => mentions(syntax, axis));
    const evaluate = evaluator(syntax);
    if (!inSpace && !mentions(syntax, 't')) return expression(evaluate([], 0));
    const translation = TRANSLATIONS.get(syntax.name);
    if (translation) return translation(...(syntax.operands.map(translate) as [Expression, Expression]));
    if (!(time instanceof Parameter))
      throw new RangeError(`"${syntax.name}" cannot be used here, since it has no derivative.`);
    return given((point) => evaluate(point, time.value), { degree: inSpace ? 4 : 0 });
  };
  return translate(parseFormula(formula, ['x', 'y', 'z', 't']));
}
