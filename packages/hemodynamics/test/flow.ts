import { Assembler, CompiledForm, facetNodes, Unknowns } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import type { Arena } from '@oseen/kernels';
import { lu } from '@oseen/linalg';
import * as models from '@oseen/models';
import { facetsOf } from './meshes.js';

interface Setup extends models.Physics {
  elements?: models.ElementPair;
  density?: number;
  names?: [inlet: string, outlet: string, ...walls: string[]];
}

/** A flow of viscosity 1 from one inlet to one outlet. */
export function flowIn(arena: Arena, mesh: Mesh, setup: Setup = {}) {
  const { elements = 'P2-P1', density = 1, names: [inlet, outlet, ...walls] = ['inlet', 'outlet', 'wall'] } = setup;
  const variables = models.flowVariables(mesh, elements);
  variables.density.value = density;
  const { velocity, pressure } = variables;
  const [open, wall] = [facetsOf(mesh, outlet), facetsOf(mesh, ...walls)];
  const assembler = arena.own(new Assembler(mesh));
  const form = arena.own(
    new CompiledForm(assembler, [
      ...models.galerkinTerms(variables, setup),
      ...models.rheologyTerms(variables, setup, open),
      ...models.stabilizationTerms(variables, setup, elements === 'P1-P1' ? { method: 'residual-based' } : undefined),
    ]),
  );
  const fixed = facetNodes(velocity, facetsOf(mesh, inlet, ...walls));
  const unknowns = arena.own(new Unknowns(assembler, [velocity, pressure], [{ fixed }]));
  const exit = models.boundaryFunctionals(variables, open);
  const equations = arena.own(new models.FlowEquations(variables, [form], unknowns, { outlet: exit.flow }));
  const solver = arena.own(new models.Solver(equations, [{ name: 'LU', build: () => lu(equations.matrix) }]));
  const cap = { space: velocity, facets: facetsOf(mesh, inlet), wallNodes: facetNodes(velocity, wall) };

  const step = (state: models.State, time: number, inflow: models.VelocityData, outlet = models.givenPressure()) => {
    const data = { velocities: [inflow, models.noSlip(velocity, wall)], outlets: { outlet } };
    return models.stepFlow(solver, data, state, time, { tolerance: 1e-11 }).state;
  };
  /** Picard's iteration, as steps of backward Euler that are too long for inertia to count. */
  const steady = (inflow: models.VelocityData, iterations = 1, outlet?: models.LumpedModel) => {
    let { values } = models.restState(variables, 1).levels[0];
    for (let k = 0; k < iterations; k++)
      ({ values } = step({ levels: [{ time: 0, values }] }, 1e12, inflow, outlet).levels[0]);
    return values;
  };
  return { variables, equations, cap, wall, exit, step, steady };
}
