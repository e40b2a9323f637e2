import { assembleVector, communicatorOf, dot, normal, term, type Assembler } from '@oseen/fem';
import { functionalOn } from '@oseen/fem/internal';
import { type SparseVector } from '@oseen/linalg';
import { sumOverRanks } from '@oseen/linalg/internal';
import type { FlowVariables } from './variables.js';

/** What is measured on a set of boundary facets, as functionals of the nodal values. */
export interface BoundaryFunctionals {
  /** The integral of u . n, positive outwards. */
  readonly flow: SparseVector;
  readonly meanPressure: SparseVector;
  readonly area: number;
}

/** The flow through some boundary facets, and the mean pressure on them. */
export function boundaryFunctionals(
  variables: FlowVariables,
  facets: Int32Array,
  assembler?: Assembler,
): BoundaryFunctionals {
  const { mesh, velocity, pressure } = variables;
  const flow = functionalOn(
    velocity,
    assembleVector(velocity, (v) => [term('flow', dot(v, normal(mesh)), { facets })], assembler),
  );
  const shares = functionalOn(
    pressure,
    assembleVector(pressure, (q) => [term('area', q, { facets })], assembler),
  );
  const area = sumOverRanks(
    shares.values.reduce((sum, share) => sum + share, 0),
    communicatorOf(mesh),
  );
  return { flow, area, meanPressure: { ...shares, values: shares.values.map((share) => share / area) } };
}
