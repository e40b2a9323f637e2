import { expression, interpolate, type Expression, type Parameter } from '@oseen/fem';
import { widthOf } from '../flow/width.js';
import type { ScalarVariables } from './variables.js';

/** Boussinesq's approximation: the fluid is accelerated by `lift` (T - `reference`). */
export interface Buoyancy {
  readonly temperature: ScalarVariables;
  /** -expansion gravity */
  readonly lift: readonly Parameter[];
  readonly reference: Parameter;
}

/** Per volume, for `Physics.force`. */
export const buoyancyForce = ({ temperature: { field, flow }, lift, reference }: Buoyancy): Expression =>
  expression([...lift])
    .times(field.minus(reference))
    .times(flow.density);

/** The pressure that keeps fluid of one temperature at rest. */
export function hydrostaticPressure({ temperature: { flow }, lift, reference }: Buoyancy, level: number): Float64Array {
  const excess = flow.density.value * (level - reference.value);
  return interpolate(flow.pressure, (point) => excess * point.reduce((sum, x, axis) => sum + x * lift[axis].value, 0));
}

/** The Rayleigh number of a temperature difference across the domain's width. */
export function rayleighNumber({ temperature: { flow, diffusivity }, lift }: Buoyancy, difference: number): number {
  const acceleration = difference * Math.hypot(...lift.map(({ value }) => value));
  return (acceleration * widthOf(flow.mesh) ** 3 * flow.density.value) / (flow.viscosity.value * diffusivity.value);
}
