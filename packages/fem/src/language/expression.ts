import type { Mesh } from '@oseen/geometry';
import { add, constant, divide, multiply, negate, subtract, type Scalar } from './scalar.js';

/** Whatever can stand in a formula: an expression, a number, or a list of those, which is a vector. */
export type Operand = Expression | number | readonly Operand[];

/** A form that cannot be meant as written. */
export class FormError extends TypeError {
  override readonly name = 'FormError';
}

/** A scalar, vector or tensor that may vary over a mesh. */
export class Expression {
  constructor(
    /** [] for a scalar, [n] for a vector, [m, n] for a matrix. */
    readonly shape: readonly number[],
    /** @internal By rows. */
    readonly entries: readonly Scalar[],
    readonly mesh?: Mesh,
  ) {}

  plus(other: Operand): Expression {
    return entrywise('add', add, this, other);
  }

  minus(other: Operand): Expression {
    return entrywise('subtract', subtract, this, other);
  }

  /** The product, where at least one side is a scalar. */
  times(other: Operand): Expression {
    const factor = expression(other);
    if (this.shape.length > 0 && factor.shape.length > 0) {
      throw new FormError(
        `times needs a scalar, not ${describe(this)} and ${describe(factor)}. Use dot, inner or outer.`,
      );
    }
    const [tensor, scalar] = factor.shape.length > 0 ? [factor, this] : [this, factor];
    return derived(
      tensor.shape,
      tensor.entries.map((entry) => multiply(entry, scalar.entries[0])),
      [this, factor],
    );
  }

  /** The quotient by a scalar. */
  over(divisor: Operand): Expression {
    const scalar = expression(divisor);
    return this.times(derived([], [divide(constant(1), scalarOf(scalar, 'A divisor'))], [scalar]));
  }

  negated(): Expression {
    return derived(this.shape, this.entries.map(negate), [this]);
  }

  /** A component of a vector, or a row of a matrix. */
  at(index: number): Expression {
    if (!(Number.isInteger(index) && index >= 0 && index < this.shape[0])) {
      throw new FormError(`There is no component ${index} in ${describe(this)}.`);
    }
    const size = this.entries.length / this.shape[0];
    return derived(this.shape.slice(1), this.entries.slice(index * size, (index + 1) * size), [this]);
  }
}

/** A number or a list as an expression. An expression stays as it is. */
export function expression(operand: Operand): Expression {
  if (operand instanceof Expression) return operand;
  if (typeof operand === 'number') return new Expression([], [constant(operand)]);
  const parts = operand.map(expression);
  for (const part of parts) checkSameShape('stack', parts[0], part);
  return derived(
    [parts.length, ...parts[0].shape],
    parts.flatMap((part) => part.entries),
    parts,
  );
}

/** A new expression on the mesh of those that it was made from. */
export function derived(shape: readonly number[], entries: readonly Scalar[], from: readonly Expression[]): Expression {
  const meshes = new Set(from.flatMap(({ mesh }) => mesh ?? []));
  if (meshes.size > 1)
    throw new FormError('An expression cannot join functions on different meshes. Transfer one first.');
  return new Expression(shape, entries, [...meshes][0]);
}

export function describe({ shape }: Expression): string {
  if (shape.length === 0) return 'a scalar';
  return shape.length === 1 ? `a vector of ${shape[0]}` : `a ${shape.join(' by ')} tensor`;
}

export function scalarOf(value: Expression, what: string): Scalar {
  if (value.shape.length > 0) throw new FormError(`${what} must be a scalar, not ${describe(value)}.`);
  return value.entries[0];
}

function checkSameShape(verb: string, a: Expression, b: Expression): void {
  if (a.shape.join() !== b.shape.join()) throw new FormError(`Cannot ${verb} ${describe(a)} and ${describe(b)}.`);
}

export function entrywise(
  verb: string,
  join: (a: Scalar, b: Scalar) => Scalar,
  left: Operand,
  right: Operand,
): Expression {
  const [a, b] = [expression(left), expression(right)];
  checkSameShape(verb, a, b);
  return derived(
    a.shape,
    a.entries.map((entry, k) => join(entry, b.entries[k])),
    [a, b],
  );
}

export const range = (length: number): number[] => Array.from({ length }, (_, k) => k);
