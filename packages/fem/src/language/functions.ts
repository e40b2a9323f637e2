import { inner } from './algebra.js';
import { derived, entrywise, expression, range, type Expression, type Operand } from './expression.js';
import { operation, type Operator } from './scalar.js';

const unary =
  (operator: Operator) =>
  (operand: Operand): Expression => {
    const a = expression(operand);
    const entries = a.entries.map((entry) => operation(operator, entry));
    return derived(a.shape, entries, [a]);
  };

const binary =
  (operator: Operator) =>
  (first: Operand, ...others: Operand[]): Expression =>
    others.reduce<Expression>(
      (a, b) => entrywise(`take ${operator} of`, (x, y) => operation(operator, x, y), a, b),
      expression(first),
    );

/** The square root of each entry. */
export const sqrt = unary('sqrt');
/** The absolute value of each entry. */
export const abs = unary('abs');
/** The exponential of each entry. */
export const exp = unary('exp');
/** The natural logarithm of each entry. */
export const log = unary('log');
/** The sine of each entry. */
export const sin = unary('sin');
/** The cosine of each entry. */
export const cos = unary('cos');
/** The hyperbolic tangent of each entry. */
export const tanh = unary('tanh');
/** 1 where the operand is above zero, and 0 elsewhere. */
export const positive = unary('positive');
/** The least of the operands, entry by entry. */
export const min = binary('min');
/** The greatest of the operands, entry by entry. */
export const max = binary('max');

/** Small whole exponents are multiplied out, so that polynomials are still integrated exactly. */
export function pow(base: Operand, exponent: Operand): Expression {
  const n = expression(exponent).entries[0];
  if (n.kind !== 'constant' || ![1, 2, 3, 4, 5, 6].includes(n.value)) return binary('power')(base, exponent);
  return range(n.value).reduce((product) => product.times(base), expression(1));
}

/** The Euclidean or Frobenius norm at each point. */
export const magnitude = (a: Operand): Expression => sqrt(inner(a, a));
