import {
  communicatorOf,
  facetNodes,
  haloOf,
  interpolate,
  type CompiledForm,
  type FunctionSpace,
  type Unknowns,
} from '@oseen/fem';
import { together } from '@oseen/linalg/internal';
import { Equations } from '../solving/equations.js';
import type { ScalarVariables } from './variables.js';

/** Writes a scalar's boundary values at a time into its nodal values. */
export type ScalarData = (time: number, values: Float64Array) => void;

/** A scalar's value on some facets. */
export interface FixedValue {
  readonly facets: Int32Array;
  value(point: number[], time: number): number;
}

/** Given values on some boundaries. A node where several meet takes their mean, so that their order does not matter. */
export function fixedValues(space: FunctionSpace, boundaries: readonly FixedValue[]): ScalarData {
  const nodeSets = boundaries.map(({ facets }) => facetNodes(space, facets));
  const counts = new Uint16Array(space.size);
  for (const nodes of nodeSets) for (const node of nodes) counts[node]++;
  const own = new Float64Array(space.size);
  return (time, values) => {
    for (const nodes of nodeSets) for (const node of nodes) values[node] = 0;
    together(communicatorOf(space.mesh), () =>
      nodeSets.forEach((nodes, k) => {
        interpolate(space, (point) => boundaries[k].value(point, time), { nodes, into: own });
        for (const node of nodes) values[node] += own[node] / counts[node];
      }),
    );
    haloOf(space).update(values);
  };
}

/** The equation of one scalar, which is linear for a given wind. */
export class ScalarEquations extends Equations {
  constructor(
    readonly variables: ScalarVariables,
    forms: readonly CompiledForm[],
    unknowns: Unknowns,
  ) {
    super(forms, unknowns);
  }
}
