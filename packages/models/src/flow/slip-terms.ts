import { div, dot, grad, normal, term, type Expression, type Term } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import type { FlowConstraints } from './constraints.js';
import type { Physics } from './terms.js';
import type { FlowVariables } from './variables.js';

/** (grad u)^T n for a velocity without divergence, written so that it has only derivatives along the boundary. */
export const transposedTraction = (mesh: Mesh, u: Expression): Expression =>
  dot(normal(mesh), grad(u)).minus(normal(mesh).times(div(u)));

/**
 * Nodal normals cannot make u . n vanish all over a curved wall. The first two terms take what is left out of the
 * equations, so that mass is conserved exactly and a constant pressure drives no flow. The third turns the natural
 * condition of the Laplacian, du/dn = 0 along the wall, into zero tangential stress. It couples the components, so
 * planes, where it is zero, do without. A fluid with a rheology has the full stress already.
 */
export function slipTerms(
  { mesh, u, p, v, q, viscosity }: FlowVariables,
  { rheology }: Physics,
  { slip, bent }: Pick<FlowConstraints, 'slip' | 'bent'>,
): Term[] {
  if (slip.length === 0) return [];
  const n = normal(mesh);
  const curvature = term('slip curvature', dot(transposedTraction(mesh, u), v).times(viscosity), { facets: bent });
  return [
    term('slip pressure', p.times(dot(v, n)), { facets: slip }),
    term('slip continuity', dot(u, n).times(q), { facets: slip }),
    ...(rheology || bent.length === 0 ? [] : [curvature]),
  ];
}
