import type { Case } from '../case/schema/case.js';
import type { ScalarName } from '../case/schema/transport.js';

export function diffusivityOf({ fluid, heat, tracer }: Case, name: ScalarName): number {
  const { diffusivity } = (name === 'temperature' ? heat : tracer) ?? {};
  return diffusivity ?? fluid.viscosity / fluid.density / (heat?.prandtl ?? 1);
}

export const isBuoyant = ({ heat }: Case): boolean => (heat?.expansion ?? heat?.rayleigh) !== undefined;

/** The length and the temperature difference that the Rayleigh and Nusselt numbers are formed with, if there are such. */
export function scalesOf({ heat }: Case): { length: number; difference: number } | undefined {
  if (heat?.rayleigh === undefined && !heat?.length) return undefined;
  return { length: heat.length ?? 1, difference: heat.temperatureDifference ?? 1 };
}

/** The acceleration for each degree above the reference. Gravity points down the last axis unless it is given. */
export function liftOf(run: Case, dimension: number): number[] {
  const { fluid, heat: { expansion, rayleigh = 0, gravity = [0, 0, -1].slice(-dimension) } = {} } = run;
  if (expansion !== undefined) return gravity.map((part) => -expansion * part);
  const { length = 1, difference = 1 } = scalesOf(run) ?? {};
  const damping = (fluid.viscosity / fluid.density) * diffusivityOf(run, 'temperature');
  const size = (rayleigh * damping) / (difference * length ** 3);
  return gravity.map((part) => (-size * part) / Math.hypot(...gravity));
}
