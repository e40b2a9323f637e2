import { referenceCells } from '@oseen/geometry';
import { add, atom, constant, divide, multiply, negate, ONE, operation, subtract, ZERO } from './scalar.js';
import type { Atom, FunctionAtom, Operation, Scalar } from './scalar.js';

type AtomRule<T> = (node: Atom & Scalar) => T;

/** A function on scalars, defined from the atoms up, that visits each shared part once. */
export function fold<T>(
  ofAtom: AtomRule<T>,
  ofOperation: (node: Operation & Scalar, operands: T[]) => T,
): (scalar: Scalar) => T {
  const results = new Map<Scalar, T>();
  const visit = (scalar: Scalar): T => {
    if (!results.has(scalar)) {
      results.set(
        scalar,
        scalar.kind === 'operation' ? ofOperation(scalar, scalar.operands.map(visit)) : ofAtom(scalar),
      );
    }
    return results.get(scalar) as T;
  };
  return visit;
}

export function atomsOf(scalars: readonly Scalar[]): Atom[] {
  const atoms: Atom[] = [];
  const visit = fold(
    (node) => atoms.push(node),
    () => 0,
  );
  for (const scalar of scalars) visit(scalar);
  return atoms;
}

/** Replaces each atom by what the rule gives for it. */
export function substitution(rule: AtomRule<Scalar>): (scalar: Scalar) => Scalar {
  return fold(rule, ({ operator }, operands) => operation(operator, ...operands));
}

/** The derivative, by the chain rule, given the derivative of each atom. */
export function derivation(rule: AtomRule<Scalar>): (scalar: Scalar) => Scalar {
  return fold(rule, (node, [da, db = ZERO]) => (da === ZERO && db === ZERO ? ZERO : chainRule(node, da, db)));
}

function chainRule(f: Operation & Scalar, da: Scalar, db: Scalar): Scalar {
  const [a, b] = f.operands;
  const choose = (test: Scalar): Scalar => add(db, multiply(operation('positive', test), subtract(da, db)));
  switch (f.operator) {
    case 'add':
      return add(da, db);
    case 'multiply':
      return add(multiply(da, b), multiply(a, db));
    case 'reciprocal':
      return multiply(negate(multiply(f, f)), da);
    case 'positive':
      return ZERO;
    case 'min':
      return choose(subtract(b, a));
    case 'max':
      return choose(subtract(a, b));
    case 'power':
      return add(
        multiply(multiply(b, operation('power', a, subtract(b, ONE))), da),
        multiply(multiply(f, operation('log', a)), db),
      );
    case 'sqrt':
      // The floor gives the length of a zero vector the derivative 0 instead of 0 / 0.
      return multiply(divide(constant(0.5), operation('max', f, constant(1e-150))), da);
    case 'abs':
      return multiply(subtract(operation('positive', a), operation('positive', negate(a))), da);
    case 'exp':
      return multiply(f, da);
    case 'log':
      return divide(da, a);
    case 'sin':
      return multiply(operation('cos', a), da);
    case 'cos':
      return multiply(negate(operation('sin', a)), da);
    case 'tanh':
      return multiply(subtract(ONE, multiply(f, f)), da);
  }
}

export function differentiated(node: FunctionAtom, axis: number): Scalar {
  return atom({ ...node, derivative: [...node.derivative, axis].sort() });
}

/** The partial derivative in space. Normals and per-cell quantities count as constant. */
export function partial(axis: number): (scalar: Scalar) => Scalar {
  return derivation((node) => {
    if ('site' in node && node.site?.point) return ZERO;
    if (node.kind === 'callback') {
      throw new TypeError(
        'A JavaScript function cannot be differentiated. Write it with position(), or interpolate it.',
      );
    }
    if (node.kind === 'function') return differentiated(node, axis);
    return node.kind === 'position' && node.component === axis ? ONE : ZERO;
  });
}

/** The degree that a function has left along a reference axis, or along any if none is given. */
export function remainingDegree({ source: { space }, derivative }: FunctionAtom, axis?: number): number {
  const lost = referenceCells[space.mesh.shape].isSimplex ? derivative : derivative.filter((other) => other === axis);
  return Math.max(0, space.reference.degree - lost.length);
}

/** The polynomial degree on a straight cell. Anything else counts as two degrees above its operands. */
export function degreeOf(scalar: Scalar): number {
  return fold<number>(
    (node) => {
      if ('site' in node && node.site?.point) return 0;
      if (node.kind === 'function') return remainingDegree(node);
      if (node.kind === 'callback') return node.source.degree;
      return node.kind === 'position' ? 1 : 0;
    },
    ({ operator }, degrees) => {
      if (operator === 'multiply') return degrees[0] + degrees[1];
      const highest = Math.max(...degrees);
      return operator === 'add' || highest === 0 ? highest : highest + 2;
    },
  )(scalar);
}
