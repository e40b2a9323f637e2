import { assembleVector, dot, normal, term, type Assembler } from '@oseen/fem';
import type { SparseVector } from '@oseen/linalg';
import type { FlowVariables } from './variables.js';

export function sparse(values: Float64Array): SparseVector {
  const indices: number[] = [];
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) indices.push(i);
  return { indices: Int32Array.from(indices), values: Float64Array.from(indices, (i) => values[i]) };
}

/** A sparse functional's value on a vector. */
export function applied({ indices, values }: SparseVector, x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < indices.length; k++) sum += values[k] * x[indices[k]];
  return sum;
}

/** What is measured on a set of boundary facets, as functionals of the nodal values. */
export interface BoundaryFunctionals {
  /** The integral of u . n, positive outwards. */
  readonly flow: SparseVector;
  readonly meanPressure: SparseVector;
  readonly area: number;
}

export function boundaryFunctionals(
  variables: FlowVariables,
  facets: Int32Array,
  assembler?: Assembler,
): BoundaryFunctionals {
  const { mesh, velocity, pressure } = variables;
  const flow = sparse(assembleVector(velocity, (v) => [term('flow', dot(v, normal(mesh)), { facets })], assembler));
  const shares = sparse(assembleVector(pressure, (q) => [term('area', q, { facets })], assembler));
  const area = shares.values.reduce((sum, share) => sum + share, 0);
  return { flow, area, meanPressure: { indices: shares.indices, values: shares.values.map((share) => share / area) } };
}
