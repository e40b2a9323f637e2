import { Field, functionSpace, lagrange, Parameter, testFunction, trialFunction } from '@oseen/fem';
import type { Expression, FunctionSpace } from '@oseen/fem';
import type { FlowVariables } from '../flow/variables.js';

/** The space of a scalar that a flow's wind carries, and the symbols that its forms are written in. */
export interface ScalarVariables {
  /** Its name in a level, such as `temperature`. */
  readonly name: string;
  readonly flow: FlowVariables;
  /** Continuous, and of the velocity's degree. */
  readonly space: FunctionSpace;
  /** The unknown, and its test function. */
  readonly c: Expression;
  readonly s: Expression;
  /** The newest values, for other equations to read. */
  readonly field: Field;
  /** dc/dt = alpha c - history */
  readonly alpha: Parameter;
  readonly history: Field;
  /** The owner's to set. */
  readonly diffusivity: Parameter;
}

/** The space and symbols of a scalar that a flow carries. */
export function scalarVariables(flow: FlowVariables, name: string): ScalarVariables {
  const space = functionSpace(flow.mesh, lagrange(flow.velocity.element.degree));
  return {
    name,
    flow,
    space,
    c: trialFunction(space),
    s: testFunction(space),
    field: new Field(space),
    alpha: new Parameter(0),
    history: new Field(space),
    diffusivity: new Parameter(1),
  };
}
