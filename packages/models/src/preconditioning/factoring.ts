import { lowRank, sumOf, type Inverse, type Matrix, type RankOneTerm } from '@oseen/linalg';
import { woodbury, type Candidate } from '@oseen/preconditioners';
import { schwarzOverRanks } from '@oseen/preconditioners/internal';
import type { Equations, Gauge } from '../solving/equations.js';

/** What a factorisation needs of its equations. */
export type Factorable = Pick<Equations, 'unknowns' | 'assembled' | 'gauge' | 'portTerms' | 'weigh'>;

/**
 * How much stiffer than its diagonal a blocked direction is made. The iteration corrects what that lets through. A far
 * stiffer spring, if tilted, would hide the rest of its rows from a threshold.
 */
const PENALTY = 100;

/** The first unknown of the gauge's space that is not among the tiny cells of an adapted mesh, where no spring would hold. */
function anchorOf({ free, offsets }: Factorable['unknowns'], { space, shares }: Gauge): number {
  const least = 1e-3 / shares.length;
  return (
    offsets[space] +
    Math.max(
      0,
      free[space].nodes.findIndex((node) => shares[node] > least),
    )
  );
}

/** The gauge leaves the matrix singular, and blocked directions are not in it, so a spring holds each. */
export function heldBySprings(equations: Factorable): { matrix: Matrix; blocking: RankOneTerm[]; tighten(): void } {
  const { assembled, unknowns, gauge } = equations;
  // A subdomain is held where it is cut off.
  const pins =
    gauge && unknowns.communicator.size === 1
      ? [{ indices: Int32Array.of(anchorOf(unknowns, gauge)), values: Float64Array.of(1) }]
      : [];
  const springs = [...pins, ...unknowns.blocked].map((vector): RankOneTerm => ({
    left: vector,
    right: vector,
    weight: 0,
  }));
  return {
    matrix: sumOf([assembled, lowRank(unknowns.size, springs)]),
    blocking: springs.slice(pins.length),
    tighten() {
      if (springs.length === 0) return;
      const weights = new Float64Array(unknowns.size);
      equations.weigh(weights);
      springs.forEach(
        (spring, k) => (spring.weight = (k < pins.length ? -1 : PENALTY) / weights[spring.left.indices[0]] ** 2),
      );
    },
  };
}

/** A factorisation of the whole matrix, whose refresh costs `refresh` iterations. Ports stay outside the factors. */
export function factoring(
  name: string,
  refresh: number,
  equations: Factorable,
  factor: (matrix: Matrix) => Inverse,
  { matrix, tighten } = heldBySprings(equations),
): Candidate {
  return {
    name,
    costs: { refresh, rebuild: Infinity },
    build() {
      tighten();
      const inverse = woodbury(
        schwarzOverRanks(equations.unknowns.halo(), () => factor(matrix)),
        equations.portTerms,
      );
      return {
        ...inverse,
        refresh() {
          tighten();
          inverse.refresh();
        },
      };
    },
  };
}
