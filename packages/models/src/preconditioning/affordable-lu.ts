import { shareOf } from '@oseen/fem/internal';
import { heapUsage } from '@oseen/kernels';
import { planLu } from '@oseen/linalg';
import type { Candidate } from '@oseen/preconditioners';
import { nodeSpacing, widthOf } from '../flow/width.js';
import { factoring, heldBySprings, type Factorable } from './factoring.js';

/** Systems with more unknowns, or with more nodes across the domain, are not even analysed. */
const LIMITS = { 2: { unknowns: 3e6, across: Infinity }, 3: { unknowns: 6e5, across: 36 } };

/** LU with factors in single precision, if it fits the heap and takes no more than `flopsPerUnknown`. */
export function affordableLu(equations: Factorable, flopsPerUnknown: number): Candidate | undefined {
  const {
    size,
    spaces: [space],
  } = equations.unknowns;
  const { unknowns, across } = LIMITS[space.mesh.dimension];
  if (shareOf(space.mesh) || size > unknowns || widthOf(space.mesh) > across * nodeSpacing(space)) return undefined;
  const held = heldBySprings(equations);
  const plan = planLu(held.matrix, { precision: 'single' });
  const { capacity, used } = heapUsage();
  if (plan.flops > flopsPerUnknown * size || plan.bytes > (capacity - used) / 2) return undefined;
  return factoring('direct', 15 + (plan.flops / (20 * plan.entries) || 0), equations, () => plan.factor(), held);
}
