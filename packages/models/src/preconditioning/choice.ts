import { Arena } from '@oseen/kernels';
import { lu, type Matrix } from '@oseen/linalg';
import { blockTriangular, ilu2, type Candidate, type Ilu2Options } from '@oseen/preconditioners';
import type { FlowEquations } from '../flow/equations.js';
import { factoring } from './factoring.js';
import type { PressureLaplacian } from './pressure-laplacian.js';
import { schurInverse } from './schur.js';
import { velocityInverse } from './velocity-block.js';

/** Each is sturdier than the one before. */
export const FLOW_PRECONDITIONERS = ['multigrid', 'block', 'ilu2', 'direct'] as const;
export type PreconditionerKind = (typeof FLOW_PRECONDITIONERS)[number];

export interface FlowPreconditioning extends Pick<Ilu2Options, 'tau1' | 'tau2'> {
  /** How often the mesh has been refined uniformly, which gives multigrid its coarser meshes. */
  readonly refinements?: number;
}

/** The chosen kind, and then the sturdier ones to fall back on. `laplacian` is called, at once, only if it is needed. */
export function flowPreconditioners(
  equations: FlowEquations,
  kind: PreconditionerKind,
  laplacian: () => PressureLaplacian,
  { refinements = 0, ...thresholds }: FlowPreconditioning = {},
): Candidate[] {
  const blockSizes = equations.unknowns.free.map(({ size }) => size);
  const candidates: Record<PreconditionerKind, () => Candidate> = {
    multigrid: () => blockCandidate(equations, laplacian(), { refinements }),
    block: () => blockCandidate(equations, laplacian()),
    ilu2: () => factoring('ilu2', 60, equations, (matrix) => ilu2(matrix, { ...thresholds, blockSizes })),
    direct: () => factoring('direct', 30, equations, lu),
  };
  return FLOW_PRECONDITIONERS.slice(FLOW_PRECONDITIONERS.indexOf(kind)).map((name) => candidates[name]());
}

export function blockCandidate(
  equations: FlowEquations,
  laplacian: PressureLaplacian,
  multigrid?: { refinements: number },
): Candidate {
  return {
    name: multigrid ? 'multigrid' : 'block',
    costs: { refresh: 5, rebuild: Infinity },
    build() {
      using arena = new Arena();
      const [first, schur] = [
        arena.own(velocityInverse(equations, multigrid)),
        arena.own(schurInverse(equations, laplacian)),
      ];
      const owned = arena.move();
      return {
        ...blockTriangular({ first, schur, coupling: equations.reduced.block(0, 1) as Matrix }),
        refresh: () => [first, schur].forEach((part) => part.refresh()),
        [Symbol.dispose]: () => owned[Symbol.dispose](),
      };
    },
  };
}
