import { facetNodes, periodicLeaders, slipDirections } from '@oseen/fem';
import type { Constraint, Unknowns } from '@oseen/fem';
import { localFacetNodes, outerFacets } from '@oseen/fem/internal';
import { facetsPerCell, type FacetMatch } from '@oseen/geometry';
import type { FlowVariables } from './variables.js';

/** The boundaries of a flow that are not open. */
export interface Enclosure {
  /** The facets where the velocity is given. */
  readonly fixed: Int32Array;
  /** The facets that the fluid slides along with no tangential stress, such as planes of symmetry. */
  readonly slip?: Int32Array;
  readonly periodic?: readonly FacetMatch[];
}

/** What an enclosure fixes, blocks and ties in a flow's spaces. */
export interface FlowConstraints {
  /** Of the velocity and the pressure. */
  readonly constraints: readonly [Constraint, Constraint];
  readonly fixed: Int32Array;
  readonly slip: Int32Array;
  /** The slip facets that are not part of a plane. */
  readonly bent: Int32Array;
}

/** Where a given velocity meets a slip wall, the given velocity holds. */
export function flowConstraints({ velocity, pressure }: FlowVariables, enclosure: Enclosure): FlowConstraints {
  const { fixed, slip = new Int32Array(0), periodic = [] } = enclosure;
  const leaders = periodicLeaders(velocity, periodic);
  const { blocked, bent } = slipDirections(velocity, slip, leaders);
  return {
    constraints: [
      { fixed: facetNodes(velocity, fixed), leaders, blocked },
      pressure.reference.supports ? { leaders: periodicLeaders(pressure, periodic) } : {},
    ],
    fixed,
    slip,
    bent,
  };
}

/** The exterior facets on which all of the velocity is given. */
export function fixedFacets({ free: [{ space, indexOf }] }: Unknowns): Int32Array {
  const sides = facetsPerCell(space.mesh);
  const local = Array.from({ length: sides }, (_, side) => localFacetNodes(space, side));
  return outerFacets(space.mesh).filter((facet) => {
    const first = Math.floor(facet / sides) * space.nodesPerCell;
    return local[facet % sides].every((i) => indexOf[space.cellNodes[first + i]] < 0);
  });
}
