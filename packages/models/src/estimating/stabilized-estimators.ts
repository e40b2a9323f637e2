import { bubbleSquares, estimateFrom, residualEstimate, ResidualEstimator, type Estimate } from '@oseen/estimators';
import { atNodes, cellDiameter, div, inner, integrate, max, pow } from '@oseen/fem';
import { edgeResidualParameters, type EdgeResidualScales } from '@oseen/stabilization';
import { flowResidual, type ComputedFlow, type FlowSetting } from './residuals.js';

/**
 * eta_K^2 = tauK |R_K|^2 + (1/2) sum tauF |R_F|^2 + mu |div u|^2, from the residuals that stabilise the method of Araya,
 * Barrenechea and Valentin, IMA J. Numer. Anal. 27 (2007) 172-197. A natural boundary condition, which they do not have,
 * adds its own residual.
 */
export function edgeResidualEstimate(
  flow: ComputedFlow,
  setting: FlowSetting & Pick<EdgeResidualScales, 'alpha' | 'beta'>,
): Estimate {
  const { mesh, u, viscosity } = flow;
  const { tauK, tauF } = edgeResidualParameters({ mesh, viscosity, alpha: setting.alpha, beta: setting.beta });
  const { cells, facets } = flowResidual(flow, setting);
  return residualEstimate(mesh, [
    { name: 'momentum', value: cells, weight: tauK },
    ...facets.map((part) => ({ ...part, name: 'momentum jumps', weight: tauF })),
    { name: 'divergence', value: div(u), weight: viscosity },
  ]);
}

/**
 * eta_K^2 = a(z_K, z_K) + (1/2) sum a(z_F, z_F) + mu |div u|^2 for a linear velocity in steady flow, where each z solves
 * for the residual among bubbles: Araya, Poza and Valentin, "On a hierarchical estimator driven by a stabilized method
 * for the reactive incompressible Navier-Stokes equations". The further term of their upper bound is the part
 * `convected divergence`, and is not in the total.
 */
export function hierarchicalEstimate(flow: ComputedFlow, setting: FlowSetting): Estimate {
  const { mesh, u, viscosity, density, darcy } = flow;
  const bubbles = bubbleSquares(mesh, flowResidual(flow, setting), {
    diffusion: viscosity.value,
    reaction: darcy.value,
  });
  using divergence = new ResidualEstimator(mesh, [{ name: 'divergence', value: div(u), weight: viscosity }]);
  const estimate = estimateFrom({ ...bubbles, ...divergence.squares() });
  if (setting.convection === false) return estimate;
  const speedSquared = max(0, ...atNodes(u).map((w) => inner(w, w)));
  const extra = pow(cellDiameter(mesh).times(density).times(div(u)), 2)
    .times(speedSquared)
    .over(viscosity);
  return { ...estimate, parts: { ...estimate.parts, 'convected divergence': Math.sqrt(integrate(mesh, extra)) } };
}
