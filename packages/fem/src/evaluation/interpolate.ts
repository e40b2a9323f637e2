import type { Operand } from '../language/expression.js';
import { nodePoint, type FunctionSpace } from '../spaces/function-space.js';
import { NodalAverage } from './nodal-average.js';

/** A formula, or a JavaScript function of position. */
export type Interpolable = Operand | ((point: number[]) => number | ArrayLike<number>);

export interface InterpolationOptions {
  /** Sets only these nodes. */
  readonly nodes?: Iterable<number>;
  /** The values to change, instead of new ones. */
  readonly into?: Float64Array;
}

/** The values of a space's function that equals `value` at the nodes. */
export function interpolate(
  space: FunctionSpace,
  value: Interpolable,
  options: InterpolationOptions = {},
): Float64Array {
  const { components } = space;
  const { nodes = new Uint8Array(space.nodeCount).keys(), into = new Float64Array(space.size) } = options;
  let valueAt: (node: number) => number | ArrayLike<number>;
  if (typeof value === 'function') valueAt = (node) => value(nodePoint(space, node));
  else {
    using average = new NodalAverage(space, value);
    const all = average.evaluate();
    valueAt = (node) => all.subarray(node * components, (node + 1) * components);
  }
  for (const node of nodes) {
    const result = valueAt(node);
    const values = typeof result === 'number' ? [result] : result;
    if (values.length !== components) {
      throw new RangeError(`The function gave ${values.length} values, but the space has ${components} components.`);
    }
    into.set(values, node * components);
  }
  return into;
}
