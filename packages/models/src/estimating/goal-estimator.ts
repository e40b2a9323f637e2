import { dualWeightedEstimate, type Estimate } from '@oseen/estimators';
import { facetNodes, transfer } from '@oseen/fem';
import { Arena } from '@oseen/kernels';
import { dot } from '@oseen/linalg';
import { boundaryFunctionals } from '../flow/boundary-functionals.js';
import { respondOutlets } from '../flow/outlet-ports.js';
import type { Equations } from '../solving/equations.js';
import type { Jacobian } from '../steady/jacobian.js';
import type { SteadyData } from '../steady/steady-flow.js';
import { adjointResidual, solveAdjoint } from './adjoint.js';

/** An output of steady flow. A force or a heat flux needs facets where the velocity or the temperature is given. */
export type Goal =
  | { readonly force: Int32Array; readonly direction: readonly number[] }
  | { readonly pressureDrop: readonly [from: Int32Array, to: Int32Array] }
  | { readonly heat: Int32Array };

/** The solution whose output is estimated. */
export interface SteadySolution {
  /** Those of the flow, and of the temperature if it counts, as they were just solved. */
  readonly equations: readonly Equations[];
  /** For each of their spaces. */
  readonly values: readonly Float64Array[];
}

/** The nodal weights of the reactions that add up to the output, for each space. */
function reactionWeights(goal: Goal, { equations }: SteadySolution): Float64Array[] {
  const spaces = equations.flatMap(({ unknowns }) => unknowns.spaces);
  const weights = spaces.map(({ size }) => new Float64Array(size));
  if ('force' in goal)
    for (const node of facetNodes(spaces[0], goal.force)) weights[0].set(goal.direction, node * goal.direction.length);
  if ('heat' in goal) for (const node of facetNodes(spaces[2], goal.heat)) weights[2][node] = 1;
  return weights;
}

function reactionOf({ equations, values }: SteadySolution, weights: readonly Float64Array[]): number {
  using arena = new Arena();
  let [first, sum] = [0, 0];
  for (const part of equations) {
    const { size, spaces } = part.system;
    const [x, w, reactions] = [arena.f64(size), arena.f64(size), arena.f64(size)];
    spaces.forEach((_, k) => {
      part.system.slice(x, k).set(values[first + k]);
      part.system.slice(w, k).set(weights[first + k]);
    });
    part.residual(x, reactions);
    [first, sum] = [first + spaces.length, sum + dot(w, reactions)];
  }
  return sum;
}

/**
 * Estimates the error of an output by the dual-weighted residual. `richer` and `data` are the same problem on the same
 * mesh with elements of higher degree, of which only the adjoint is solved, once. The scale is the output's size.
 */
export function goalEstimate(goal: Goal, solution: SteadySolution, richer: Jacobian, data: SteadyData): Estimate {
  using arena = new Arena();
  const { flow, unknowns } = richer;
  const own = solution.equations.flatMap((part) => part.unknowns.spaces);
  const weights = reactionWeights(goal, solution);
  const [x, z, load, residual, sensitivity] = Array.from({ length: 5 }, () => arena.f64(richer.load.length));
  own.forEach((space, k) => {
    const embed = transfer(space, unknowns.spaces[k]);
    richer.slice(x, k).set(embed(solution.values[k]));
    richer.slice(z, k).set(embed(weights[k]));
  });
  const pressures = richer.slice(load, 1);
  for (const [end, facets] of 'pressureDrop' in goal ? goal.pressureDrop.entries() : []) {
    const { indices, values } = boundaryFunctionals(flow.variables, facets, unknowns.assembler).meanPressure;
    indices.forEach((node, k) => (pressures[node] += end === 0 ? values[k] : -values[k]));
  }

  respondOutlets(flow, data, 0, () => 0);
  richer.moveTo(x);
  richer.linearize('Newton');
  richer.residual(x, residual);
  solveAdjoint(richer, load, z);
  adjointResidual(richer, load, z, sensitivity);

  const given = arena.copy(x);
  for (const write of data.velocities) write(0, richer.slice(given, 0));
  if (richer.heat) data.temperature?.(0, richer.slice(given, 2));
  const dataError = sensitivity.map((value, i) => value * (given[i] - x[i]));
  const fields = own.map((space, k) => ({
    own: space,
    richer: unknowns.spaces[k],
    dual: richer.slice(z, k).slice(),
    residual: richer.slice(residual, k),
    dataError: richer.slice(dataError, k),
  }));
  const reaction = reactionOf(solution, weights);
  return { ...dualWeightedEstimate(fields, reaction), scale: Math.abs(reaction + dot(load, x)) };
}
