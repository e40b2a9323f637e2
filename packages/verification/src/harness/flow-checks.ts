import type { Mesh } from '@oseen/geometry';
import { flowElements } from '@oseen/models/internal';
import { polynomialFlow, type FlowErrors, type ManufacturedFlow } from '../exact/manufactured.js';
import { solveManufactured, type ManufacturedProblem } from './solve-manufactured.js';
import { against, type Finding } from '../study.js';

export const NORMS = { velocity: 'u in L2', gradient: 'u in H1', pressure: 'p in L2' } as const;
export const NORM_KEYS = ['velocity', 'gradient', 'pressure'] as const;

/** The order of each error between two meshes whose sizes are in a ratio. */
export function ordersOf(coarse: FlowErrors, fine: FlowErrors, ratio = 2): FlowErrors {
  const order = (key: keyof FlowErrors): number => Math.log(coarse[key] / fine[key]) / Math.log(ratio);
  return { velocity: order('velocity'), gradient: order('gradient'), pressure: order('pressure') };
}

/** That each order is at least its bound, from a mesh to one of half the size. */
export function* convergence(
  label: string,
  flows: readonly ManufacturedFlow[],
  problem: ManufacturedProblem,
  least: Partial<FlowErrors>,
): Iterable<Finding> {
  const [coarse, fine] = flows.map((flow) => solveManufactured(flow, problem).errors);
  const orders = ordersOf(coarse, fine);
  for (const key of NORM_KEYS) {
    const bound = least[key];
    if (bound) yield against("the method's theory").atLeast(`${label}: order of ${NORMS[key]}`, orders[key], bound);
  }
}

/** That a flow in the discrete spaces is returned, with a pressure of the spaces' degree unless another is given. */
export function exactness(label: string, mesh: Mesh, problem: ManufacturedProblem, pressureDegree?: number): Finding {
  const { velocity, pressure } = flowElements(problem.elements);
  const flow = polynomialFlow(mesh, velocity.degree, pressureDegree ?? pressure.degree);
  const error = Math.max(...Object.values({ ...solveManufactured(flow, { ...problem, tolerance: 1e-14 }).errors }));
  return against('consistency').atMost(`${label}: error of a flow in the discrete spaces`, error, 1e-10);
}
