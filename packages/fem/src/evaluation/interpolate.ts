import { cellCount } from '@oseen/geometry';
import { range, type Operand } from '../language/expression.js';
import type { Domain } from '../language/term.js';
import { given } from '../language/terminals.js';
import { facetNodes, nodePoint, valueSize, type FunctionSpace } from '../spaces/function-space.js';
import { NodalAverage } from './nodal-average.js';

/** A formula, or a JavaScript function of position. */
export type Interpolable = Operand | ((point: number[]) => number | ArrayLike<number>);

/** The options of `interpolate`. */
export interface InterpolationOptions {
  /** Sets only these nodes. */
  readonly nodes?: Int32Array;
  /** Sets only the nodes on these facets, and reads the value nowhere else. A formula may use their normal. */
  readonly facets?: Int32Array;
  /** The values to change, instead of new ones. */
  readonly into?: Float64Array;
}

function cellsAround({ mesh, cellNodes, nodesPerCell: n }: FunctionSpace, nodes: Int32Array): Int32Array {
  const wanted = new Set(nodes);
  const touches = (cell: number): boolean => cellNodes.subarray(cell * n, (cell + 1) * n).some((k) => wanted.has(k));
  return Int32Array.from(range(cellCount(mesh)).filter(touches));
}

/** The values of a space's function that equals `value` at the nodes, or has the means and fluxes that they stand for. */
export function interpolate(
  space: FunctionSpace,
  value: Interpolable,
  options: InterpolationOptions = {},
): Float64Array {
  const { components, reference } = space;
  const { facets, nodes = facets && facetNodes(space, facets), into = new Float64Array(space.size) } = options;
  let valueAt: (node: number) => number | ArrayLike<number>;
  if (typeof value === 'function' && !reference.functionals) valueAt = (node) => value(nodePoint(space, node));
  else {
    const formula = typeof value === 'function' ? given(value, { components: valueSize(space) }) : value;
    const domain: Domain = facets ? { facets } : { cells: nodes && cellsAround(space, nodes) };
    using average = new NodalAverage(space, formula, domain);
    const all = average.evaluate();
    valueAt = (node) => all.subarray(node * components, (node + 1) * components);
  }
  for (const node of nodes ?? new Uint8Array(space.nodeCount).keys()) {
    const result = valueAt(node);
    const values = typeof result === 'number' ? [result] : result;
    if (values.length !== components) {
      throw new RangeError(`The function gave ${values.length} values, but the space has ${components} components.`);
    }
    into.set(values, node * components);
  }
  return into;
}
