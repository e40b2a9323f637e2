import { transfer, type FunctionSpace } from '@oseen/fem';
import { cellCount } from '@oseen/geometry';
import { sumOf, type Estimate } from './estimate.js';

/** One field of a problem, with nodal values in a space of higher degree that holds the solution's own. */
export interface DualField {
  readonly own: FunctionSpace;
  readonly richer: FunctionSpace;
  /** The solution of the adjoint problem. */
  readonly dual: Float64Array;
  /** The computed solution's residual for each basis function. */
  readonly residual: Float64Array;
  /** What the output gains at each node when the boundary data are interpolated in the richer space. */
  readonly dataError: Float64Array;
}

/** Shares each node's values equally among the cells around it. */
function addNodalValues(space: FunctionSpace, values: Float64Array, sums: Float64Array): void {
  const { cellNodes, nodesPerCell, nodeCount, components } = space;
  const around = new Int32Array(nodeCount);
  for (const node of cellNodes) around[node]++;
  cellNodes.forEach((node, k) => {
    for (let c = 0; c < components; c++)
      sums[Math.floor(k / nodesPerCell)] += values[node * components + c] / around[node];
  });
}

/**
 * The error of an output as the residual at the dual solution z (Becker and Rannacher, Acta Numerica 10, 2001). Cells
 * get R(z - I z), node by node, where I interpolates in the solution's own space (Braack and Ern, Multiscale Model.
 * Simul. 1, 2003). The rest, R(I z) less the `reaction` that the discrete equations give for it, is zero for a Galerkin
 * solution, and counts in the total only.
 */
export function dualWeightedEstimate(fields: readonly DualField[], reaction = 0): Estimate {
  const shares = new Float64Array(cellCount(fields[0].own.mesh));
  const parts = { residual: 0, 'boundary data': 0, stabilization: -reaction };
  for (const { own, richer, dual, residual, dataError } of fields) {
    const resolved = transfer(own, richer)(transfer(richer, own)(dual));
    const weighted = residual.map((value, i) => value * (dual[i] - resolved[i]));
    addNodalValues(richer, weighted, shares);
    addNodalValues(richer, dataError, shares);
    parts.residual += sumOf(weighted);
    parts['boundary data'] += sumOf(dataError);
    parts.stabilization += sumOf(residual.map((value, i) => value * resolved[i]));
  }
  const correction = Object.values(parts).reduce((sum, part) => sum + part);
  const indicators = shares.map(Math.abs);
  // Marking adds up squares, and these indicators add up as they are.
  return { indicators, total: Math.abs(correction), parts, correction, markable: indicators.map(Math.sqrt) };
}
