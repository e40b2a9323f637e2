import { heapUsage } from '@oseen/kernels';
import { lu, planLu } from '@oseen/linalg';
import { ilu2, type Candidate, type Ilu2Options } from '@oseen/preconditioners';
import { blockCandidate, type PreconditionerKind } from '../preconditioning/choice.js';
import { factoring, heldBySprings } from '../preconditioning/factoring.js';
import type { PressureLaplacian } from '../preconditioning/pressure-laplacian.js';
import type { Jacobian } from './jacobian.js';

/** Larger systems are not even analysed for LU, by dimension. */
const MOST_UNKNOWNS: Record<number, number> = { 2: 3e6, 3: 2.5e5 };
/** The work of one factorisation at which a block method takes about as long. */
const MOST_FLOPS_PER_UNKNOWN = 1e6;

/** LU with factors in single precision, if it fits the heap and should beat a block method. */
function affordableLu(jacobian: Jacobian): Candidate | undefined {
  const { size } = jacobian.unknowns;
  if (size > MOST_UNKNOWNS[jacobian.flow.variables.mesh.dimension]) return undefined;
  const held = heldBySprings(jacobian);
  const plan = planLu(held.matrix, { precision: 'single' });
  const { capacity, used } = heapUsage();
  if (plan.flops > MOST_FLOPS_PER_UNKNOWN * size || plan.bytes > (capacity - used) / 2) return undefined;
  return factoring('direct', 15 + plan.flops / (20 * plan.entries), jacobian, () => plan.factor(), held);
}

/** For Newton's method: the chosen kind, and then the sturdier ones. `laplacian` is called, at once, only if needed. */
export function steadyPreconditioners(
  jacobian: Jacobian,
  kind: PreconditionerKind | 'auto',
  laplacian: () => PressureLaplacian,
  thresholds: Pick<Ilu2Options, 'tau1' | 'tau2'> = {},
): Candidate[] {
  const exact = factoring('direct', 30, jacobian, lu);
  if (kind === 'direct') return [exact];
  if (kind === 'ilu2') {
    const blockSizes = jacobian.unknowns.free.map(({ size }) => size);
    return [factoring('ilu2', 60, jacobian, (matrix) => ilu2(matrix, { ...thresholds, blockSizes })), exact];
  }
  return [(kind === 'auto' && affordableLu(jacobian)) || blockCandidate(jacobian.flow, laplacian()), exact];
}
