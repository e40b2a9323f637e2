import { facetNodes } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import type { Arena } from '@oseen/kernels';
import { boundaryFunctionals, flowVariables, navierStokes, noSlip } from '@oseen/models';
import type { ElementPair, LumpedModel, Physics, VelocityData } from '@oseen/models';
import type { CapOptions } from '@oseen/hemodynamics';
import { facetsOf } from './meshes.js';

interface Setup extends Physics {
  inlet: (cap: CapOptions) => VelocityData;
  outlet?: LumpedModel;
  elements?: ElementPair;
  density?: number;
  names?: [inlet: string, outlet: string, ...walls: string[]];
}

/** A flow of viscosity 1 from one inlet to one outlet. */
export function flowIn(arena: Arena, mesh: Mesh, setup: Setup) {
  const { elements, density = 1, names: [inlet, outlet, ...walls] = ['inlet', 'outlet', 'wall'] } = setup;
  const variables = flowVariables(mesh, elements);
  const space = variables.velocity;
  const [open, wall] = [facetsOf(mesh, outlet), facetsOf(mesh, ...walls)];
  const model = navierStokes(variables, {
    ...setup,
    density,
    viscosity: 1,
    velocities: [
      setup.inlet({ space, facets: facetsOf(mesh, inlet), wallNodes: facetNodes(space, wall) }),
      noSlip(space, wall),
    ],
    outlets: { outlet: { facets: open, model: setup.outlet, backflow: 0 } },
    tolerance: 1e-11,
  });
  const { equations } = arena.own(model).solver;
  return { variables, model, equations, wall, exit: boundaryFunctionals(variables, open) };
}
