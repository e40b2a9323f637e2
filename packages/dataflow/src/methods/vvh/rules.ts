import type { CaseProblem } from '../../case/case-error.js';
import type { Case } from '../../case/schema/case.js';
import { cannotUse, needs } from '../scope.js';

const VVH = { title: 'VVH' };
const MIN_CELLS = 4;

/** VVH finds steady buoyant flow in a box of equal cells, between walls that are isothermal or adiabatic. */
export function* problemsOfVvh({ mesh, heat, boundaries }: Case): Iterable<CaseProblem> {
  const { box } = mesh;
  if (box?.size.length !== 3) yield needs(VVH, ['mesh'], 'a box in 3D');
  else if (box.cells.some((count) => count < MIN_CELLS))
    yield needs(VVH, ['mesh', 'box', 'cells'], `at least ${MIN_CELLS} cells along each axis`);
  if (!(heat?.rayleigh || (heat?.expansion && heat.gravity?.some(Boolean))))
    yield needs(VVH, ['heat'], 'buoyancy, from "rayleigh" or from "expansion" and "gravity"');
  else if (heat.gravity && heat.gravity.length !== 3) yield needs(VVH, ['heat', 'gravity'], '3 components here');
  for (const [key, { temperature }] of Object.entries(boundaries)) {
    if (typeof temperature === 'string')
      yield needs(VVH, ['boundaries', key, 'temperature'], 'one number for a whole wall');
  }
  for (const [key, value] of Object.entries(box ? mesh : {}))
    if (key !== 'box' && value) yield cannotUse(VVH, ['mesh', key]);
  if (box?.grading?.some((ratio) => ratio !== 1)) yield cannotUse(VVH, ['mesh', 'box', 'grading']);
  if (heat?.source) yield cannotUse(VVH, ['heat', 'source']);
}
