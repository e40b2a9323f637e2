import type { FunctionSpace } from '../spaces/function-space.js';

// Every expression is a tensor of these scalars. Equal scalars are one object, so shared work is found by identity.

/** What can be differentiated in space: a trial or test function, or known nodal values. */
export type Source =
  | { readonly role: 'trial' | 'test'; readonly space: FunctionSpace }
  | { readonly role: 'field'; readonly space: FunctionSpace; readonly values: Float64Array };

export type FieldSource = Extract<Source, { role: 'field' }>;

/** A function of position that only JavaScript can evaluate. */
export interface Callback {
  readonly components: number;
  readonly degree: number;
  evaluate(point: number[]): number | ArrayLike<number>;
}

/** Where an atom is read, if not at the point of integration in the cell itself. */
export interface Site {
  /** In the cell on the other side of the facet. */
  readonly across: boolean;
  /** At a fixed point of that cell's reference cell. */
  readonly point?: readonly number[];
}

interface Placed {
  readonly component: number;
  readonly site?: Site;
}

export interface GeometricAtom extends Placed {
  readonly kind: 'position' | 'normal' | 'facet diameter' | 'determinant';
}

export interface NodalAtom extends Placed {
  readonly kind: 'nodal';
  readonly source: FieldSource;
  readonly node: number;
}

export interface CallbackAtom extends Placed {
  readonly kind: 'callback';
  readonly source: Callback;
}

export interface FunctionAtom extends Placed {
  readonly kind: 'function';
  readonly source: Source;
  /** Which entry, where each basis function is a vector. */
  readonly entry?: number;
  /** The axes of differentiation, ascending: in space as forms are written, on the reference cell once compiled. */
  readonly derivative: readonly number[];
  readonly frame: 'physical' | 'reference';
}

export type Atom =
  | FunctionAtom
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'parameter'; readonly source: { readonly value: number } }
  | NodalAtom
  | CallbackAtom
  | GeometricAtom;

const OPERATORS = {
  add: (a: number, b: number): number => a + b,
  multiply: (a: number, b: number): number => a * b,
  reciprocal: (a: number): number => 1 / a,
  positive: (a: number): number => (a > 0 ? 1 : 0),
  min: Math.min,
  max: Math.max,
  power: Math.pow,
  sqrt: Math.sqrt,
  abs: Math.abs,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
};

export type Operator = keyof typeof OPERATORS;

export interface Operation {
  readonly kind: 'operation';
  readonly operator: Operator;
  readonly operands: readonly Scalar[];
}

/** What a scalar depends on, as bits. One without any is a constant. */
export const Uses = { parameter: 1, place: 2, trial: 4, test: 8 } as const;

export type Scalar = (Atom | Operation) & { readonly id: number; readonly uses: number };

let lastId = 0;
const sourceIds = new WeakMap<object, number>();
const interned = new Map<string, WeakRef<Scalar>>();
const forgotten = new FinalizationRegistry<string>((key) => {
  if (!interned.get(key)?.deref()) interned.delete(key);
});

function intern(key: string, node: Atom | Operation, uses: number): Scalar {
  const known = interned.get(key)?.deref();
  if (known) return known;
  const scalar = { ...node, id: ++lastId, uses };
  interned.set(key, new WeakRef(scalar));
  forgotten.register(scalar, key);
  return scalar;
}

export function atom(node: Atom): Scalar {
  if (node.kind === 'constant') return intern(String(node.value), node, 0);
  const parts: unknown[] = [node.kind];
  if ('source' in node) {
    if (!sourceIds.has(node.source)) sourceIds.set(node.source, ++lastId);
    parts.push(sourceIds.get(node.source));
  }
  if (node.kind === 'parameter') return intern(parts.join(), node, Uses.parameter);
  parts.push(node.component);
  if (node.site) parts.push(`(${node.site.across} ${node.site.point})`);
  if (node.kind === 'nodal') parts.push(node.node);
  if (node.kind !== 'function') return intern(parts.join(), node, Uses.place);
  const { role } = node.source;
  return intern(
    [parts, node.entry, node.frame, node.derivative].join(),
    node,
    role === 'field' ? Uses.place : Uses[role],
  );
}

export const constant = (value: number): Scalar => atom({ kind: 'constant', value });
export const ZERO = constant(0);
export const ONE = constant(1);

export function operation(operator: Operator, ...operands: Scalar[]): Scalar {
  const uses = operands.reduce((bits, operand) => bits | operand.uses, 0);
  if (uses === 0) return constant(calculate(operator, operands));
  const [a, b] = operands;
  if (operator === 'multiply' && (a === ZERO || b === ZERO)) return ZERO;
  if (operator === 'add' || operator === 'multiply') {
    const neutral = operator === 'add' ? ZERO : ONE;
    if (a === neutral || b === neutral) return a === neutral ? b : a;
    operands.sort((first, second) => first.id - second.id);
  }
  return intern([operator, operands.map(({ id }) => id)].join(), { kind: 'operation', operator, operands }, uses);
}

export const add = (a: Scalar, b: Scalar): Scalar => operation('add', a, b);
export const multiply = (a: Scalar, b: Scalar): Scalar => operation('multiply', a, b);
export const negate = (a: Scalar): Scalar => multiply(constant(-1), a);
export const subtract = (a: Scalar, b: Scalar): Scalar => add(a, negate(b));
export const divide = (a: Scalar, b: Scalar): Scalar => multiply(a, operation('reciprocal', b));
export const sum = (terms: readonly Scalar[]): Scalar => terms.reduce(add, ZERO);

/** Whether a scalar is one number for the whole mesh. */
export const isGlobal = (scalar: Scalar): boolean => scalar.uses <= Uses.parameter;

/** The current value of a scalar that is made of constants and parameters. */
export function valueOf(scalar: Scalar): number {
  if (scalar.kind === 'constant') return scalar.value;
  if (scalar.kind === 'parameter') return scalar.source.value;
  if (scalar.kind === 'operation') return calculate(scalar.operator, scalar.operands);
  throw new TypeError('This expression varies in space, so it has no single value.');
}

function calculate(operator: Operator, [a, b = a]: readonly Scalar[]): number {
  return OPERATORS[operator](valueOf(a), valueOf(b));
}
