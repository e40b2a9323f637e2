import { FormError } from '../language/expression.js';
import { add, multiply, ONE, Uses, ZERO, type Scalar } from '../language/scalar.js';

/** A sum of coefficient times atom. The atoms are trial or test derivatives, or ONE for a part that has neither. */
export type Combination = ReadonlyMap<Scalar, Scalar>;

/** (trial combination) (test combination). Left unexpanded, a product such as SUPG's costs one outer product. */
export interface Product {
  readonly trial: Combination;
  readonly test: Combination;
}

const ARGUMENTS = Uses.trial | Uses.test;

export function scaled(combination: Combination, factor: Scalar): Combination {
  return new Map([...combination].map(([key, coefficient]) => [key, multiply(coefficient, factor)]));
}

export function joined(a: Combination, b: Combination): Combination {
  const result = new Map(a);
  for (const [key, coefficient] of b) result.set(key, add(result.get(key) ?? ZERO, coefficient));
  return result;
}

/** An integrand as a sum of products. It must be linear in the test functions, and affine in the trial functions. */
export function productsOf(integrand: Scalar, name: string): Product[] {
  const refuse = (role: string, advice: string): never => {
    throw new FormError(`The term "${name}" is not linear in its ${role} function. ${advice}`);
  };
  const notLinear = (scalar: Scalar): never =>
    scalar.uses & Uses.trial
      ? refuse('trial', 'Put a Field in the place of a known iterate, and see newtonTerms.')
      : refuse('test', 'Each of its parts needs exactly one as a factor.');

  const combinationOf = (scalar: Scalar): Combination => {
    if (!(scalar.uses & ARGUMENTS)) return new Map([[ONE, scalar]]);
    if (scalar.kind !== 'operation') return new Map([[scalar, ONE]]);
    if (scalar.operator === 'add') return joined(combinationOf(scalar.operands[0]), combinationOf(scalar.operands[1]));
    const [factor, rest] = scalar.operands.toSorted((a, b) => (a.uses & ARGUMENTS) - (b.uses & ARGUMENTS));
    if (scalar.operator !== 'multiply' || factor.uses & ARGUMENTS) return notLinear(scalar);
    return scaled(combinationOf(rest), factor);
  };

  const expand = (scalar: Scalar): Product[] => {
    if (scalar === ZERO) return [];
    if (!(scalar.uses & Uses.test)) return notLinear(ONE);
    if (scalar.kind !== 'operation' || !(scalar.uses & Uses.trial)) {
      const test = combinationOf(scalar);
      return test.has(ONE) ? notLinear(ONE) : [{ trial: combinationOf(ONE), test }];
    }
    if (scalar.operator === 'add') return scalar.operands.flatMap(expand);
    const [factor, rest] = scalar.operands.toSorted((a, b) => (a.uses & Uses.test) - (b.uses & Uses.test));
    if (factor.uses & Uses.test && scalar.operator === 'multiply') return notLinear(ONE);
    if (scalar.operator !== 'multiply' || factor.uses & rest.uses & Uses.trial) return notLinear(scalar);
    if (factor.uses & Uses.trial) return expand(rest).map(({ test }) => ({ trial: combinationOf(factor), test }));
    return expand(rest).map(({ trial, test }) => ({ trial: scaled(trial, factor), test }));
  };
  return expand(integrand);
}
