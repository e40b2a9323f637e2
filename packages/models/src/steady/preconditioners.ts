import { Arena } from '@oseen/kernels';
import { copy } from '@oseen/linalg';
import type { Candidate } from '@oseen/preconditioners';
import { affordableLu } from '../preconditioning/affordable-lu.js';
import { hasBlockMethods } from '../preconditioning/block.js';
import { withFallbacks, type FlowSystem } from '../preconditioning/choice.js';
import type { Choice } from '../preconditioning/methods.js';
import { multigridThreshold } from '../preconditioning/multigrid.js';
import type { PressureLaplacian } from '../preconditioning/pressure-laplacian.js';
import { scalarChoiceBeside, scalarPreconditioners } from '../transport/preconditioners.js';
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

/** For Newton's method: the choice or `auto`, and then the sturdier ones. `laplacian` is called, at once, only if needed. */
export function steadyPreconditioners(
  jacobian: Jacobian,
  choice: Choice,
  laplacian: () => PressureLaplacian,
  refinements = 0,
): Candidate[] {
  const { flow, heat } = jacobian;
  const withHeat: FlowSystem['withHeat'] =
    heat &&
    ((candidate) =>
      withTemperature(
        jacobian,
        candidate,
        scalarPreconditioners(heat.equations, scalarChoiceBeside(candidate.name), refinements)[0],
      ));
  const system = { flow, equations: jacobian, laplacian, refinements, withHeat };
  if (choice !== 'auto') return withFallbacks(system, choice, 'ilu2');
  const cheap = affordableLu(jacobian, LU_FLOPS);
  if (cheap) return [cheap, ...withFallbacks(system, 'direct')];
  if (!hasBlockMethods(flow.variables.elements)) return withFallbacks(system, 'direct');
  const narrow = !heat && multigridThreshold(flow.variables.velocity) === Infinity;
  return withFallbacks(system, narrow ? 'block' : 'multigrid', 'ilu2');
}
