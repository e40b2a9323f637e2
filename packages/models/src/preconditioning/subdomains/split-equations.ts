import { dot, mass, normal, term, type Term } from '@oseen/fem';
import type { Inverse, RankOneTerm } from '@oseen/linalg';
import type { DecomposedSystem } from '@oseen/preconditioners';
import type { FlowEquations } from '../../flow/equations.js';
import type { ScalarEquations } from '../../transport/equations.js';
import { interfaceFacets } from './cell-partition.js';
import { decompose } from './decompose.js';

export type Splittable = FlowEquations | ScalarEquations;

/**
 * Convection is assembled in its plain form, whose part on a subdomain is indefinite where the wind enters. Less half the
 * flux across the interface it is skew there, and the terms of two neighbours cancel.
 */
function skewing({ variables, forms }: Splittable, facets: Int32Array): Term[] {
  if (!forms.some(({ form }) => form.some((part) => 'name' in part && part.name === 'convection'))) return [];
  const [{ wind, mesh }, product] =
    'flow' in variables
      ? [variables.flow, mass(variables.c, variables.s)]
      : [variables, mass(variables.u, variables.v).times(variables.density)];
  return [term('interface', product.times(dot(wind, normal(mesh))).times(-0.5), { facets })];
}

/** Each spring is shared out among the subdomains that hold its node. */
function withSprings(system: DecomposedSystem, springs: readonly RankOneTerm[]): DecomposedSystem {
  const holders = new Int32Array(system.size);
  for (const { unknowns } of system.subdomains) for (const unknown of unknowns) holders[unknown]++;
  const subdomains = system.subdomains.map(({ matrix, unknowns }) => {
    const placeOf = new Map(Array.from(springs.length > 0 ? unknowns : [], (unknown, place) => [unknown, place]));
    const own = springs.filter(({ left }) => placeOf.has(left.indices[0]));
    const forEachEntry: typeof matrix.forEachEntry = (visit) => {
      matrix.forEachEntry(visit);
      for (const {
        left: { indices, values },
        weight,
      } of own) {
        const [places, share] = [
          indices.map((unknown) => placeOf.get(unknown) as number),
          weight / holders[indices[0]],
        ];
        places.forEach((i, a) => places.forEach((j, b) => visit(i, j, share * values[a] * values[b])));
      }
    };
    return { unknowns, matrix: { rows: matrix.rows, columns: matrix.columns, forEachEntry } };
  });
  return { ...system, subdomains };
}

/** What `invert` makes of the first `spaces` of some equations, split by the cells' `owners`. A refresh assembles anew. */
export function splitInverse(
  equations: Splittable,
  { owners, spaces, springs = [] }: { owners: Int32Array; spaces?: number; springs?: readonly RankOneTerm[] },
  invert: (system: DecomposedSystem) => Inverse,
): Inverse {
  const { unknowns, forms } = equations;
  const form = [
    ...forms.flatMap((part) => part.form),
    ...skewing(equations, interfaceFacets(unknowns.assembler.mesh, owners)),
  ];
  const decomposition = decompose(unknowns, form, owners, spaces);
  const inverse = invert(withSprings(decomposition, springs));
  return {
    rows: inverse.rows,
    columns: inverse.columns,
    apply: inverse.apply,
    refresh: () => [decomposition, inverse].forEach((part) => part.refresh()),
    [Symbol.dispose]: () => inverse[Symbol.dispose](),
  };
}
