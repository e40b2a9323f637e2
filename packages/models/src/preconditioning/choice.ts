import { Arena } from '@oseen/kernels';
import { lowRank, lu, sumOf, type Inverse, type Matrix, type RankOneTerm } from '@oseen/linalg';
import { blockTriangular, ilu2, woodbury, type Candidate, type Ilu2Options } from '@oseen/preconditioners';
import type { FlowEquations } from '../flow/equations.js';
import type { Equations } from '../solving/equations.js';
import { findRowWeights } from '../solving/row-weights.js';
import type { PressureLaplacian } from './pressure-laplacian.js';
import { schurInverse } from './schur.js';
import { velocityInverse } from './velocity-block.js';

/** From the cheapest to the sturdiest. */
export const FLOW_PRECONDITIONERS = ['block', 'ilu2', 'direct'] as const;
export type PreconditionerKind = (typeof FLOW_PRECONDITIONERS)[number];

/** The chosen kind, and then the sturdier ones to fall back on. `laplacian` is called, at once, only if it is needed. */
export function flowPreconditioners(
  equations: FlowEquations,
  kind: PreconditionerKind,
  laplacian: () => PressureLaplacian,
  thresholds: Pick<Ilu2Options, 'tau1' | 'tau2'> = {},
): Candidate[] {
  const blockSizes = equations.unknowns.free.map(({ size }) => size);
  const candidates: Record<PreconditionerKind, () => Candidate> = {
    block: () => blockCandidate(equations, laplacian()),
    ilu2: () => factoring('ilu2', 60, equations, (matrix) => ilu2(matrix, { ...thresholds, blockSizes })),
    direct: () => factoring('direct', 30, equations, lu),
  };
  return FLOW_PRECONDITIONERS.slice(FLOW_PRECONDITIONERS.indexOf(kind)).map((name) => candidates[name]());
}

function blockCandidate(equations: FlowEquations, laplacian: PressureLaplacian): Candidate {
  return {
    name: 'block',
    costs: { refresh: 5, rebuild: Infinity },
    build() {
      using arena = new Arena();
      const [first, schur] = [arena.own(velocityInverse(equations)), arena.own(schurInverse(equations, laplacian))];
      const owned = arena.move();
      return {
        ...blockTriangular({ first, schur, coupling: equations.reduced.block(0, 1) as Matrix }),
        refresh: () => [first, schur].forEach((part) => part.refresh()),
        [Symbol.dispose]: () => owned[Symbol.dispose](),
      };
    },
  };
}

/** How much stiffer than its diagonal a blocked direction is made. The iteration corrects what that lets through. */
const PENALTY = 1e4;

/** A factorisation of the whole matrix, whose refresh costs `refresh` iterations. Ports stay outside the factors. */
function factoring(
  name: string,
  refresh: number,
  equations: Equations,
  factor: (matrix: Matrix) => Inverse,
): Candidate {
  const { reduced, unknowns, gauge, portTerms } = equations;
  // The gauge leaves the matrix singular, and blocked directions are not in it, so a spring holds each.
  const pins = gauge ? [{ indices: Int32Array.of(unknowns.offsets[gauge.space]), values: Float64Array.of(1) }] : [];
  const springs = [...pins, ...unknowns.blocked].map((vector): RankOneTerm => ({
    left: vector,
    right: vector,
    weight: 0,
  }));
  const tighten = (): void => {
    if (springs.length === 0) return;
    const weights = new Float64Array(unknowns.size);
    findRowWeights(reduced, weights);
    springs.forEach(
      (spring, k) => (spring.weight = (k < pins.length ? -1 : PENALTY) / weights[spring.left.indices[0]] ** 2),
    );
  };
  return {
    name,
    costs: { refresh, rebuild: Infinity },
    build() {
      tighten();
      const inverse = woodbury(factor(sumOf([reduced.matrix, lowRank(unknowns.size, springs)])), portTerms);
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
