import { valueSize, type FunctionSpace } from '../spaces/function-space.js';
import { Expression, range } from './expression.js';
import { atom, type Scalar, type Source } from './scalar.js';

const shapeOf = (components: number): number[] => (components === 1 ? [] : [components]);

function componentsOf(source: Source): Scalar[] {
  const value = { kind: 'function', source, component: 0, derivative: [], frame: 'physical' } as const;
  const key = source.space.reference.piola ? 'entry' : 'component';
  return range(valueSize(source.space)).map((k) => atom({ ...value, [key]: k }));
}

const sources = { trial: new WeakMap<FunctionSpace, Source>(), test: new WeakMap<FunctionSpace, Source>() };

export function argumentSource(role: 'trial' | 'test', space: FunctionSpace): Source {
  const source = sources[role].get(space) ?? { role, space };
  sources[role].set(space, source);
  return source;
}

/** The unknown function of a space. */
export function trialFunction(space: FunctionSpace): Expression {
  return new Expression(shapeOf(valueSize(space)), componentsOf(argumentSource('trial', space)), space.mesh);
}

/** The test function of a space. */
export function testFunction(space: FunctionSpace): Expression {
  return new Expression(shapeOf(valueSize(space)), componentsOf(argumentSource('test', space)), space.mesh);
}

/** A known function of a space. Forms read `values` each time they are assembled. */
export class Field extends Expression {
  readonly role = 'field';
  readonly space: FunctionSpace;
  values: Float64Array;

  constructor(space: FunctionSpace, values: Float64Array = new Float64Array(space.size)) {
    const entries: Scalar[] = [];
    super(shapeOf(valueSize(space)), entries, space.mesh);
    this.space = space;
    this.values = values;
    entries.push(...componentsOf(this));
  }
}

/** A number that may change between assemblies, with no new compilation. */
export class Parameter extends Expression {
  value: number;

  constructor(value: number) {
    const entries: Scalar[] = [];
    super([], entries);
    this.value = value;
    entries.push(atom({ kind: 'parameter', source: this }));
  }
}

/** A field's value at each node of the cell: constants on that cell. */
export function atNodes(source: Field): Expression[] {
  const { components, nodesPerCell, mesh } = source.space;
  const entries = (node: number): Scalar[] =>
    range(components).map((component) => atom({ kind: 'nodal', source, component, node }));
  return range(nodesPerCell).map((node) => new Expression(shapeOf(components), entries(node), mesh));
}

/** The options of `given`. */
export interface GivenOptions {
  /** 1 by default. */
  readonly components?: number;
  /** The polynomial degree that the choice of quadrature assumes: 4 by default. */
  readonly degree?: number;
}

/** A JavaScript function of position, called at every quadrature point of every assembly, on one thread. */
export function given(
  evaluate: (point: number[]) => number | ArrayLike<number>,
  { components = 1, degree = 4 }: GivenOptions = {},
): Expression {
  const source = { evaluate, components, degree };
  return new Expression(
    shapeOf(components),
    range(components).map((component) => atom({ kind: 'callback', source, component })),
  );
}
