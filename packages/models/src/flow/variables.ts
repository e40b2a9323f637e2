import { Field, functionSpace, lagrange, Parameter, testFunction, trialFunction } from '@oseen/fem';
import type { Expression, FunctionSpace } from '@oseen/fem';
import type { Mesh } from '@oseen/geometry';

/** Taylor-Hood, or equal order, which needs residual-based stabilisation. */
export type ElementPair = 'P2-P1' | 'P1-P1';

/**
 * The spaces of a flow, and the symbols that its forms are written in. A model sets the fields and the time
 * parameters before each solve; density and viscosity are the owner's to set.
 */
export interface FlowVariables {
  readonly mesh: Mesh;
  readonly elements: ElementPair;
  readonly velocity: FunctionSpace;
  readonly pressure: FunctionSpace;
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
}

export function flowVariables(mesh: Mesh, elements: ElementPair = 'P2-P1'): FlowVariables {
  const velocity = functionSpace(mesh, lagrange(elements === 'P2-P1' ? 2 : 1), mesh.dimension);
  const pressure = functionSpace(mesh, lagrange(1));
  return {
    mesh,
    elements,
    velocity,
    pressure,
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
  };
}
