import { dot, min, normal, term, type Expression, type Field, type Operand, type Term } from '@oseen/fem';

/** What `backflow` takes. */
export interface BackflowOptions {
  readonly wind: Field;
  readonly density: Operand;
  /** From 1/2 up, the term removes all the energy that entering fluid brings. */
  readonly coefficient: Operand;
  readonly facets: Int32Array;
}

/**
 * The traction coefficient density min(w . n, 0) u on an open boundary, which keeps entering flow from blowing up.
 * Esmaily Moghadam et al., Comput. Mech. 48 (2011) 277-291.
 */
export function backflow(u: Expression, v: Expression, { wind, density, coefficient, facets }: BackflowOptions): Term {
  const inward = min(dot(wind, normal(wind.space.mesh)), 0).negated();
  const degree = 3 * wind.space.reference.degree;
  return term('backflow', dot(u, v).times(inward).times(density).times(coefficient), { facets, degree });
}
