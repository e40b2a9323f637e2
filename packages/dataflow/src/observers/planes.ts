import type { FunctionSpace } from '@oseen/fem';
import { functionalOn, shareOf, surroundings } from '@oseen/fem/internal';
import { slice, type SliceOptions } from '@oseen/geometry';
import { cutPlane } from '@oseen/hemodynamics';
import type { SparseVector } from '@oseen/linalg';
import type { BoundaryFunctionals, FlowVariables } from '@oseen/models';
import { blaming } from '../blood/blaming.js';
import { CaseError } from '../case/case-error.js';
import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { checkComponents } from '../stages/equations/body-force.js';
import { spacesStage } from '../stages/equations/discretization.js';
import { flowsAndPressures } from './boundary-series.js';

/** Where processes share the mesh, each measures a copy of the cells at the plane, and keeps its own nodes' weights. */
function wholePlane(variables: FlowVariables, plane: SliceOptions): BoundaryFunctionals {
  const { mesh } = variables;
  if (!shareOf(mesh)) return cutPlane(variables, plane);
  const around = surroundings(mesh, (whole) => {
    const { cells } = slice(whole, { nearestPiece: true, ...plane });
    // Any cell will do, to be told that the plane misses.
    return cells.length > 0 ? cells : [0];
  });
  const [velocity, pressure] = [variables.velocity, variables.pressure].map(around.copyOf);
  const { area, flow, meanPressure } = cutPlane(
    { mesh: around.mesh, velocity: velocity.space, pressure: pressure.space },
    plane,
  );
  const onMesh = (space: FunctionSpace, nodes: Int32Array, { indices, values }: SparseVector): SparseVector => {
    const [weights, n] = [new Float64Array(space.size), space.components];
    indices.forEach((index, k) => {
      const node = nodes[Math.floor(index / n)];
      if (node >= 0) weights[node * n + (index % n)] = values[k];
    });
    return functionalOn(space, weights);
  };
  return {
    area,
    flow: onMesh(variables.velocity, velocity.nodes, flow),
    meanPressure: onMesh(variables.pressure, pressure.nodes, meanPressure),
  };
}

export const planesStage = stage<Observer>('cut planes', ({ read, use }) => {
  const variables = use(spacesStage);
  const planes = Object.entries(read(({ output }) => output.planes)).map(([name, plane]) => {
    const path = ['output', 'planes', name];
    for (const key of ['point', 'normal'] as const) checkComponents(variables.mesh, plane[key], [...path, key]);
    if (!plane.normal.some(Boolean)) throw CaseError.at([...path, 'normal'], 'A normal must not be zero.');
    return [name, blaming(path, () => wholePlane(variables, plane))] as const;
  });
  return flowsAndPressures(planes, (kind, name) => `plane:${name}:${kind}`);
});
