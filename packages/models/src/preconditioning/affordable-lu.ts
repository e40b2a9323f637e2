import { heapUsage } from '@oseen/kernels';
import { planLu } from '@oseen/linalg';
import type { Candidate } from '@oseen/preconditioners';
import { factoring, heldBySprings, type Factorable } from './factoring.js';

/** Larger systems are not even analysed, by dimension. */
const MOST_UNKNOWNS: Record<number, number> = { 2: 3e6, 3: 2.5e5 };

/** LU with factors in single precision, if it fits the heap and takes no more than `flopsPerUnknown`. */
export function affordableLu(equations: Factorable, flopsPerUnknown: number): Candidate | undefined {
  const { size, assembler } = equations.unknowns;
  if (size > MOST_UNKNOWNS[assembler.mesh.dimension]) return undefined;
  const held = heldBySprings(equations);
  const plan = planLu(held.matrix, { precision: 'single' });
  const { capacity, used } = heapUsage();
  if (plan.flops > flopsPerUnknown * size || plan.bytes > (capacity - used) / 2) return undefined;
  return factoring('direct', 15 + (plan.flops / (20 * plan.entries) || 0), equations, () => plan.factor(), held);
}
