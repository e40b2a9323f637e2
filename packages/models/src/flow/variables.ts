import { Field, functionSpace, Parameter, testFunction, trialFunction } from '@oseen/fem';
import type { Expression, FunctionSpace } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';
import { fitsCells, flowElements, type ElementPair } from './element-pairs.js';

/**
 * The spaces of a flow, and the symbols that its forms are written in. A model sets the fields and the time
 * parameters before each solve; density, viscosity and drag are the owner's to set.
 */
export interface FlowVariables {
  readonly mesh: Mesh;
  readonly elements: ElementPair;
  readonly velocity: FunctionSpace;
  readonly pressure: FunctionSpace;
  /** For a third unknown, with the velocity's nodes and no boundary condition, which the equations eliminate. */
  readonly projection: FunctionSpace;
  /** The unknown velocity and pressure, and their test functions. */
  readonly u: Expression;
  readonly p: Expression;
  readonly v: Expression;
  readonly q: Expression;
  /** The velocity that convects: an extrapolation in time, or the last iterate. */
  readonly wind: Field;
  /** du/dt = alpha u - history */
  readonly alpha: Parameter;
  readonly history: Field;
  /** 1 / dt, or 0 in steady flow. */
  readonly inverseStep: Parameter;
  readonly time: Parameter;
  readonly density: Parameter;
  /** Dynamic. Where a rheology applies, a typical value, which only preconditioners read. */
  readonly viscosity: Parameter;
  /** The drag of a porous medium, viscosity over permeability: the fluid feels the force -darcy u per volume. */
  readonly darcy: Parameter;
}

/** The spaces and symbols of a flow on a mesh, by default with P2-P1 elements. */
export function flowVariables(mesh: Mesh, elements: ElementPair = 'P2-P1'): FlowVariables {
  const pair = flowElements(elements);
  if (!fitsCells(pair, mesh)) {
    const remedy = pair.tensor ? 'splitIntoQuadrilaterals' : 'splitIntoSimplices';
    throw new RangeError(`${elements} is not defined on a ${mesh.shape}. Choose other elements, or use ${remedy}.`);
  }
  const velocity = functionSpace(mesh, pair.velocity, mesh.dimension);
  const pressure = functionSpace(mesh, pair.pressure);
  return {
    mesh,
    elements,
    velocity,
    pressure,
    projection: functionSpace(mesh, pair.velocity, mesh.dimension),
    u: trialFunction(velocity),
    p: trialFunction(pressure),
    v: testFunction(velocity),
    q: testFunction(pressure),
    wind: new Field(velocity),
    alpha: new Parameter(0),
    history: new Field(velocity),
    inverseStep: new Parameter(0),
    time: new Parameter(0),
    density: new Parameter(1),
    viscosity: new Parameter(1),
    darcy: new Parameter(0),
  };
}
