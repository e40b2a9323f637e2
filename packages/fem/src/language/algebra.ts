import { derived, describe, entrywise, expression, FormError, range } from './expression.js';
import type { Expression, Operand } from './expression.js';
import { multiply, sum } from './scalar.js';

/** The sum of the products of all entries: a b, a . b or A : B. */
export function inner(a: Operand, b: Operand): Expression {
  const products = entrywise('take the inner product of', multiply, a, b);
  return derived([], [sum(products.entries)], [products]);
}

/** Contracts the last index of a with the first of b. Two scalars are multiplied. */
export function dot(left: Operand, right: Operand): Expression {
  const [a, b] = [expression(left), expression(right)];
  if (a.shape.at(-1) !== b.shape[0])
    throw new FormError(`Cannot take the dot product of ${describe(a)} and ${describe(b)}.`);
  const n = b.shape[0] ?? 1;
  const columns = b.entries.length / n;
  const entries = range(a.entries.length / n).flatMap((i) =>
    range(columns).map((j) => sum(range(n).map((k) => multiply(a.entries[i * n + k], b.entries[k * columns + j])))),
  );
  return derived([...a.shape.slice(0, -1), ...b.shape.slice(1)], entries, [a, b]);
}

/** The tensor product: a_i b_j. */
export function outer(left: Operand, right: Operand): Expression {
  const [a, b] = [expression(left), expression(right)];
  const entries = a.entries.flatMap((first) => b.entries.map((second) => multiply(first, second)));
  return derived([...a.shape, ...b.shape], entries, [a, b]);
}

/** A matrix with its two indices exchanged. */
export function transpose(matrix: Expression): Expression {
  if (matrix.shape.length !== 2) throw new FormError(`Cannot transpose ${describe(matrix)}.`);
  const [rows, columns] = matrix.shape;
  return expression(range(columns).map((j) => range(rows).map((i) => matrix.at(i).at(j))));
}

/** The unit matrix with `size` rows. */
export function identity(size: number): Expression {
  return expression(range(size).map((i) => range(size).map((j) => Number(i === j))));
}

/** Contracts the last two indices. */
export function trace(tensor: Expression): Expression {
  if (tensor.shape.length > 2) return expression(range(tensor.shape[0]).map((i) => trace(tensor.at(i))));
  return inner(tensor, identity(tensor.shape[0] ?? 1));
}

/** The cofactor of entry (i, j) in a 2 by 2 or 3 by 3 matrix. */
function cofactor(matrix: Expression, i: number, j: number): Expression {
  const [n, columns] = matrix.shape;
  if (n !== columns || (n !== 2 && n !== 3))
    throw new FormError(`Expected a 2 by 2 or 3 by 3 matrix, not ${describe(matrix)}.`);
  const next = (down: number, right: number): Expression => matrix.at((i + down) % n).at((j + right) % n);
  if (n === 2) return i === j ? next(1, 1) : next(1, 1).negated();
  return next(1, 1)
    .times(next(2, 2))
    .minus(next(1, 2).times(next(2, 1)));
}

/** The determinant of a square matrix. */
export function determinant(matrix: Expression): Expression {
  const cofactors = range(matrix.shape[0]).map((j) => cofactor(matrix, 0, j));
  return dot(matrix.at(0), cofactors);
}

/** The inverse of a square matrix. */
export function inverse(matrix: Expression): Expression {
  const indices = range(matrix.shape[0]);
  return expression(indices.map((i) => indices.map((j) => cofactor(matrix, j, i)))).over(determinant(matrix));
}

/** The sum of operands of one shape. */
export function sumOver(terms: readonly Operand[]): Expression {
  return terms.map(expression).reduce((total, term) => total.plus(term));
}
