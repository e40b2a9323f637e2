import { dot, grad, normal, type Expression } from '@oseen/fem';
import { topology } from '@oseen/geometry';
import type { FlowData } from '@oseen/models';
import { NORM_KEYS, NORMS, ordersOf } from './flow-checks.js';
import { flowErrors, forceFor, type FlowErrors, type ManufacturedFlow } from '../exact/manufactured.js';
import { against, type Finding } from '../study.js';

/** Not 1, so that a misplaced viscosity shows. */
export const VISCOSITY = 0.3;

/** Builds a model on the flow's mesh, and solves it. */
export type StokesSolve = (flow: ManufacturedFlow, data: FlowData) => { velocity: Expression; pressure: Expression };

/** The errors of a model that is given a Stokes flow's force, its velocity, and its traction on `open`. */
export function stokesErrors(flow: ManufacturedFlow, solve: StokesSolve, open?: Int32Array): FlowErrors {
  const { mesh, velocity, pressure } = flow;
  const n = normal(mesh);
  const data = {
    force: forceFor(flow, { viscosity: VISCOSITY }),
    velocities: [{ facets: topology(mesh).exteriorFacets, value: velocity }],
    tractions: open && [{ facets: open, value: dot(grad(velocity), n).times(VISCOSITY).minus(n.times(pressure)) }],
  };
  return flowErrors(flow, solve(flow, data));
}

export const isExact = (label: string, { velocity, gradient, pressure }: FlowErrors): Finding =>
  against('consistency').atMost(
    `${label}: error of a flow in the discrete spaces`,
    Math.max(velocity, gradient, pressure),
    1e-9,
  );

/** That each order is at least its bound, from a mesh to one of half the size. */
export function* converges(label: string, [coarse, fine]: FlowErrors[], least: FlowErrors): Iterable<Finding> {
  for (const key of NORM_KEYS)
    yield against("the method's theory").atLeast(
      `${label}: order of ${NORMS[key]}`,
      ordersOf(coarse, fine)[key],
      least[key],
    );
}
