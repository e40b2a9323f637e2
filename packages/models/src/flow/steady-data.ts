import { abs, dot, Integral, magnitude, normal } from '@oseen/fem';
import type { Expression, Interpolable, Operand } from '@oseen/fem';
import { topology, type Mesh } from '@oseen/geometry';
import { FLUX_TOLERANCE, NetFluxError } from './equations.js';

/** What drives a steady flow. It can change from solve to solve at no cost. */
export interface FlowData {
  /** Per volume. */
  readonly force?: Operand;
  /** Where two meet, the later one holds. The velocity is zero on a closed facet that has none. */
  readonly velocities?: readonly { readonly facets: Int32Array; readonly value: Interpolable }[];
  /** mu du/dn - p n, on facets where the velocity is free. It is zero where none is given. */
  readonly tractions?: readonly { readonly facets: Int32Array; readonly value: Operand }[];
}

/** The exterior facets that are in none of the lists. */
export function facetsBesides(mesh: Mesh, ...lists: readonly (Int32Array | undefined)[]): Int32Array {
  const taken = new Set(lists.flatMap((facets = new Int32Array(0)) => [...facets]));
  return topology(mesh).exteriorFacets.filter((facet) => !taken.has(facet));
}

/** Refuses the velocity of an enclosed flow if more leaves than enters, or less, beyond what interpolation explains. */
export function checkEnclosedFlux(mesh: Mesh, velocity: Expression): void {
  const flux = dot(velocity, normal(mesh));
  using integral = new Integral(mesh, [flux, abs(flux), magnitude(velocity)], {
    facets: topology(mesh).exteriorFacets,
  });
  const [net, gross, most] = integral.total();
  if (Math.abs(net) > FLUX_TOLERANCE * most) throw new NetFluxError(0, (gross - net) / 2, (gross + net) / 2);
}
