import { Arena } from '@oseen/kernels';
import { copy, lu } from '@oseen/linalg';
import { ilu2, type Candidate } from '@oseen/preconditioners';
import { affordableLu } from '../preconditioning/affordable-lu.js';
import { blockCandidate, type FlowPreconditioning, type PreconditionerKind } from '../preconditioning/choice.js';
import { factoring } from '../preconditioning/factoring.js';
import { multigridThreshold } from '../preconditioning/multigrid.js';
import type { PressureLaplacian } from '../preconditioning/pressure-laplacian.js';
import { scalarPreconditioners } from '../transport/preconditioners.js';
import type { Jacobian } from './jacobian.js';

/** The work of one factorisation, for each unknown, at which a block method takes about as long. */
const LU_FLOPS = 1e6;

/** Block Gauss-Seidel: the temperature first, and then the flow with the buoyancy of that correction. */
function withTemperature({ unknowns, derivative }: Jacobian, flow: Candidate, heat: Candidate): Candidate {
  const [, pressureStart, heatStart] = unknowns.offsets;
  return {
    ...flow,
    build() {
      using arena = new Arena();
      const [flowInverse, heatInverse] = [flow, heat].map((candidate) => arena.own(candidate.build()));
      const rest = arena.f64(heatStart);
      const owned = arena.move();
      return {
        rows: unknowns.size,
        columns: unknowns.size,
        apply(x, y) {
          const temperature = y.subarray(heatStart);
          heatInverse.apply(x.subarray(heatStart), temperature);
          copy(x.subarray(0, heatStart), rest);
          derivative.block(0, 2)?.accumulate(-1, temperature, rest.subarray(0, pressureStart));
          derivative.block(1, 2)?.accumulate(-1, temperature, rest.subarray(pressureStart));
          flowInverse.apply(rest, y.subarray(0, heatStart));
        },
        refresh: () => [flowInverse, heatInverse].forEach((part) => part.refresh()),
        [Symbol.dispose]: () => owned[Symbol.dispose](),
      };
    },
  };
}

/** For Newton's method: the chosen kind, and then the sturdier ones. `laplacian` is called, at once, only if needed. */
export function steadyPreconditioners(
  jacobian: Jacobian,
  kind: PreconditionerKind | 'auto',
  laplacian: () => PressureLaplacian,
  { refinements = 0, ...thresholds }: FlowPreconditioning = {},
): Candidate[] {
  const exact = factoring('direct', 30, jacobian, lu);
  if (kind === 'direct') return [exact];
  if (kind === 'ilu2') {
    const blockSizes = jacobian.unknowns.free.map(({ size }) => size);
    return [factoring('ilu2', 60, jacobian, (matrix) => ilu2(matrix, { ...thresholds, blockSizes })), exact];
  }
  const cheap = kind === 'auto' && affordableLu(jacobian, LU_FLOPS);
  if (cheap) return [cheap, exact];
  const narrow = !jacobian.heat && multigridThreshold(jacobian.flow.variables.velocity) === Infinity;
  const kinds =
    kind === 'block' || (kind === 'auto' && narrow) ? (['block'] as const) : (['multigrid', 'block'] as const);
  const blocks = kinds.map((name) => {
    const flow = blockCandidate(jacobian.flow, laplacian(), name === 'multigrid' ? { refinements } : undefined);
    if (!jacobian.heat) return flow;
    return withTemperature(jacobian, flow, scalarPreconditioners(jacobian.heat.equations, name, refinements)[0]);
  });
  return [...blocks, exact];
}
