import type { Side } from '../assembly/cell-group.js';
import { atom, ONE, type FunctionAtom, type Scalar } from '../language/scalar.js';
import { joined, scaled, type Combination, type Product } from './products.js';

/** One component of a space. Combinations over it hold the atoms of component 0, so that equal ones compare equal. */
interface Part extends Side {
  readonly component: number;
}

export interface LocalMatrix {
  readonly test: Part;
  readonly trial: Part;
  /** This matrix couples every component to itself. */
  readonly shared: boolean;
  readonly products: readonly Product[];
}

export interface LocalVector {
  readonly test: Part;
  readonly combination: Combination;
}

export interface LocalTensors {
  readonly matrices: readonly LocalMatrix[];
  readonly vectors: readonly LocalVector[];
}

export const sameSide = (a: Side, b: Side): boolean => a.space === b.space && a.across === b.across;

const samePart = (a: Part, b: Part): boolean => sameSide(a, b) && a.component === b.component;

export const keyOf = (combination: Combination): string =>
  [...combination]
    .map(([key, coefficient]) => `${key.id}:${coefficient.id}`)
    .sort()
    .join();

const productKeys = ({ products }: LocalMatrix): string =>
  products
    .map(({ trial, test }) => `${keyOf(trial)} ${keyOf(test)}`)
    .sort()
    .join(';');

function partsOf(combination: Combination): (Part & { combination: Map<Scalar, Scalar> })[] {
  const parts: ReturnType<typeof partsOf> = [];
  for (const [key, coefficient] of combination) {
    if (key.kind !== 'function') continue;
    const part = {
      space: key.source.space,
      across: key.site?.across ?? false,
      component: key.component,
      combination: new Map(),
    };
    if (!parts.some((other) => samePart(other, part))) parts.push(part);
    parts
      .find((other) => samePart(other, part))
      ?.combination.set(atom({ ...(key as FunctionAtom), component: 0 }), coefficient);
  }
  return parts;
}

/** Sorts the products of several terms into what one cell adds to each matrix and each vector. */
export function localTensors(terms: readonly (readonly Product[])[]): LocalTensors {
  const vectors: LocalVector[] = [];
  for (const product of terms.flat()) {
    const known = product.trial.get(ONE);
    if (!known) continue;
    for (const test of partsOf(scaled(product.test, known))) {
      const index = vectors.findIndex((vector) => samePart(vector.test, test));
      if (index < 0) vectors.push({ test, combination: test.combination });
      else vectors[index] = { test, combination: joined(vectors[index].combination, test.combination) };
    }
  }
  const matrices = merged(terms.flatMap((products) => withSharing(merged(products.flatMap(componentMatrices)))));
  return { vectors, matrices: matrices.map((matrix) => ({ ...matrix, products: fewestProducts(matrix.products) })) };
}

function componentMatrices(product: Product): LocalMatrix[] {
  return partsOf(product.test).flatMap((test) =>
    partsOf(product.trial).map((trial) => ({
      test,
      trial,
      shared: false,
      products: [{ test: test.combination, trial: trial.combination }],
    })),
  );
}

function merged(matrices: readonly LocalMatrix[]): LocalMatrix[] {
  const result: LocalMatrix[] = [];
  for (const matrix of matrices) {
    const index = result.findIndex(
      ({ test, trial, shared }) =>
        samePart(test, matrix.test) && samePart(trial, matrix.trial) && shared === matrix.shared,
    );
    if (index < 0) result.push(matrix);
    else result[index] = { ...matrix, products: [...result[index].products, ...matrix.products] };
  }
  return result;
}

/** Where a block is the same scalar matrix down its diagonal and nothing else, keeps that matrix once. */
function withSharing(matrices: readonly LocalMatrix[]): LocalMatrix[] {
  return matrices.flatMap((matrix) => {
    const block = matrices.filter(({ test, trial }) => sameSide(test, matrix.test) && sameSide(trial, matrix.trial));
    const shared =
      block.length === matrix.test.space.components &&
      block.length === matrix.trial.space.components &&
      block.every(
        (other) => other.test.component === other.trial.component && productKeys(other) === productKeys(matrix),
      );
    if (!shared) return [matrix];
    return matrix.test.component === 0 ? [{ ...matrix, shared }] : [];
  });
}

/** Joins the products that have one test side, or takes one product per test derivative if those are no more. */
function fewestProducts(products: readonly Product[]): Product[] {
  const byTestSide = (list: readonly Product[]): Product[] => {
    const sums = new Map<string, Product>();
    for (const { trial, test } of list) {
      sums.set(keyOf(test), { test, trial: joined(sums.get(keyOf(test))?.trial ?? new Map(), trial) });
    }
    return [...sums.values()];
  };
  const expand = ({ trial, test }: Product): Product[] =>
    [...test].map(([key, coefficient]) => ({ trial: scaled(trial, coefficient), test: new Map([[key, ONE]]) }));
  const factored = byTestSide(products.flatMap((product) => (product.test.size === 1 ? expand(product) : product)));
  const expanded = byTestSide(products.flatMap(expand));
  return expanded.length < factored.length ? expanded : factored;
}
