import { atReference, cellDiameter, discontinuous, dot, functionSpace, grad, interpolate, pow } from '@oseen/fem';
import { sumOver, term, testFunction, trialFunction } from '@oseen/fem';
import type { Expression, FunctionSpace, Operand, Term } from '@oseen/fem';
import { cellMeasure, referenceCells } from '@oseen/geometry';

/** What `pressureGradientProjection` takes. */
export interface PressureGradientProjectionOptions {
  /** A third space, with the velocity's element and components. It takes no boundary condition. */
  readonly projection: FunctionSpace;
  /** Dynamic. */
  readonly viscosity: Operand;
  /** alpha = strength h / k^2 for a velocity of degree k. The paper gives no value; it is 1 / sqrt(12) by default. */
  readonly strength?: Operand;
  /** `lumped` is cheaper, for degree 1 alone, and is not in the paper. */
  readonly mass?: 'consistent' | 'lumped';
}

/** The factor of h in alpha. */
export const DEFAULT_PROJECTION_FACTOR = 1 / Math.sqrt(12);

/**
 * -(alpha grad p - w, alpha grad q) / mu, where w is the L2 projection of alpha grad p, for the continuity equation
 * -(div u, q) = 0. The terms hold the equation of w too. Codina and Blasco, Numer. Math. 87 (2000) 59-81.
 */
export function pressureGradientProjection(
  p: Expression,
  q: Expression,
  options: PressureGradientProjectionOptions,
): Term[] {
  const { projection, viscosity, strength = DEFAULT_PROJECTION_FACTOR, mass = 'consistent' } = options;
  const { mesh, element } = projection;
  if (mass === 'lumped' && element.degree > 1) throw new RangeError('Only the mass of degree 1 can be lumped.');
  const [w, z] = [trialFunction(projection), testFunction(projection)];
  const alpha = cellDiameter(mesh)
    .times(strength)
    .over(element.degree ** 2);
  const fluidity = pow(viscosity, -1);
  const { vertices } = referenceCells[mesh.shape];
  const lumped = sumOver(vertices.map((x) => atReference(dot(w, z), x))).over(vertices.length);
  return [
    term('pressure Laplacian', dot(grad(p), grad(q)).times(pow(alpha, 2)).times(fluidity).negated()),
    term('projected gradient', dot(w, grad(q)).times(alpha).times(fluidity)),
    term('gradient to project', dot(grad(p), z).times(alpha).negated()),
    term('projection', mass === 'lumped' ? lumped : dot(w, z)),
  ];
}

/**
 * The largest |1 - mean / h| over cells and their nodes, where mean is that of the diameters h around the node, by
 * measure. The method's theory needs this to tend to 0: where h jumps, not even a linear pressure stays exact.
 */
export function meshGrading({ mesh, cellNodes, nodesPerCell, nodeCount }: FunctionSpace): number {
  const constants = functionSpace(mesh, discontinuous(0));
  const diameters = interpolate(constants, cellDiameter(mesh));
  const cellAt = (place: number): number => Math.floor(place / nodesPerCell);
  const h = (place: number): number => diameters[constants.cellNodes[cellAt(place)]];
  const measures = Float64Array.from(constants.cellNodes, (_, cell) => cellMeasure(mesh, cell));
  const [sums, totals] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
  cellNodes.forEach((node, place) => {
    sums[node] += measures[cellAt(place)] * h(place);
    totals[node] += measures[cellAt(place)];
  });
  return cellNodes.reduce(
    (worst, node, place) => Math.max(worst, Math.abs(1 - sums[node] / totals[node] / h(place))),
    0,
  );
}
