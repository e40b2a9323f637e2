import { Field, interpolate } from '@oseen/fem';
import { topology } from '@oseen/geometry';
import { flowVariables, navierStokes } from '@oseen/models';
import type { Choice, ElementPair, FlowVariables, NavierStokes } from '@oseen/models';
import {
  flowErrors,
  forceFor,
  type FlowCoefficients,
  type FlowErrors,
  type ManufacturedFlow,
} from '../exact/manufactured.js';

/** The equations, and the method to solve them with. */
export interface ManufacturedProblem extends FlowCoefficients {
  readonly elements: ElementPair;
  readonly stabilization?: Choice;
  readonly tolerance?: number;
}

/** The model of steady flow whose force and boundary values are those of an exact solution. The caller owns it. */
export function manufacturedModel(exact: ManufacturedFlow, problem: ManufacturedProblem): NavierStokes {
  const variables = flowVariables(exact.mesh, problem.elements);
  const facets = topology(exact.mesh).exteriorFacets;
  return navierStokes(variables, {
    convection: false,
    tolerance: 1e-11,
    ...problem,
    density: 1,
    force: forceFor(exact, problem),
    velocities: [(_, into) => interpolate(variables.velocity, exact.velocity, { facets, into })],
    preconditioner: 'direct',
  });
}

/** A computed flow, and its errors. */
export interface ManufacturedSolution {
  readonly variables: FlowVariables;
  readonly velocity: Field;
  readonly pressure: Field;
  readonly errors: FlowErrors;
}

/** Solves for the steady flow that has the force and boundary values of an exact one, and measures the error. */
export function solveManufactured(exact: ManufacturedFlow, problem: ManufacturedProblem): ManufacturedSolution {
  using model = manufacturedModel(exact, problem);
  const { variables } = model.solver.equations;
  const [{ values }] = (problem.convection ? model.steady() : model.oseen()).state.levels;
  const [velocity, pressure] = (['velocity', 'pressure'] as const).map(
    (name) => new Field(variables[name], values[name]),
  );
  return { variables, velocity, pressure, errors: flowErrors(exact, { velocity, pressure }) };
}
