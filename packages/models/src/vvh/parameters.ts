import type { Triple } from './grid.js';
import { WALLS, type FreeWalls, type VvhWall } from './walls.js';

/** All may change from step to step. */
export interface VvhParameters {
  /** g beta / (nu kappa): the Rayleigh number for a length of 1 and a temperature difference of 1. */
  readonly rayleigh: number;
  /** Default 0.71. */
  readonly prandtl?: number;
  /** A longer step reaches the steady state sooner, until the step's own iteration fails. In free-fall times. Default 25. */
  readonly pseudoTimeStep?: number;
  /** Only its direction counts. Default [0, 0, -1]. */
  readonly gravity?: Triple;
  /** Temperatures. A wall that is left out is adiabatic. Default: 1 at xmin and 0 at xmax. */
  readonly walls?: Readonly<Partial<Record<VvhWall, number | 'adiabatic'>>>;
}

/** The flow's own scales. The method's constants and its measure of change are meant for a flow in these units. */
export interface Scales {
  /** 1 if that lies between the box's shortest and longest side, or else the nearer of the two. */
  readonly length: number;
  /** From the coldest to the hottest wall. */
  readonly temperature: number;
  /** The free-fall time, sqrt(length / temperature). */
  readonly time: number;
}

/** The parameters as the equations use them. */
export interface Coefficients {
  /** 1 / Re, with Re = sqrt(Ra / Pr). */
  readonly viscosity: number;
  /** 1 / (Re Pr) */
  readonly diffusivity: number;
  readonly pseudoTimeStep: number;
  /** The unit vector against gravity. */
  readonly up: Float64Array;
  readonly temperatures: readonly (number | undefined)[];
  readonly adiabatic: FreeWalls;
  /** Midway between the coldest and the hottest wall. Fluid at this temperature has no buoyancy. */
  readonly reference: number;
  readonly scales: Scales;
}

function wallTemperatures(walls: VvhParameters['walls'] = { xmin: 1, xmax: 0 }): (number | undefined)[] {
  for (const [name, value = 'adiabatic'] of Object.entries(walls)) {
    if (!WALLS.some((wall) => wall === name)) {
      throw new RangeError(`A box has no wall ${name}. Its walls are ${WALLS.join(', ')}.`);
    }
    if (value !== 'adiabatic' && !Number.isFinite(value)) {
      throw new RangeError(`The wall ${name} needs a finite temperature or 'adiabatic', not ${value}.`);
    }
  }
  return WALLS.map((name) => walls[name]).map((value) => (value === 'adiabatic' ? undefined : value));
}

export function coefficientsOf(parameters: VvhParameters, size: Triple): Coefficients {
  const { rayleigh, prandtl = 0.71, pseudoTimeStep = 25, gravity = [0, 0, -1], walls } = parameters;
  for (const [name, value] of Object.entries({ rayleigh, prandtl, pseudoTimeStep })) {
    if (!(Number.isFinite(value) && value > 0))
      throw new RangeError(`${name} must be a positive number, not ${value}.`);
  }
  const strength = Math.hypot(...gravity);
  if (gravity.length !== 3 || !(Number.isFinite(strength) && strength > 0)) {
    throw new RangeError(`gravity must be 3 numbers that are not all zero, not [${gravity.join(', ')}].`);
  }
  const temperatures = wallTemperatures(walls);
  const given = temperatures.filter((value) => value !== undefined);
  if (given.length === 0) {
    throw new RangeError('With every wall adiabatic, no steady temperature is singled out. Give a wall a temperature.');
  }
  const [coldest, hottest] = [Math.min(...given), Math.max(...given)];
  const length = Math.min(Math.max(1, Math.min(...size)), Math.max(...size));
  const temperature = hottest - coldest || 1;
  return {
    viscosity: Math.sqrt(prandtl / rayleigh),
    diffusivity: 1 / Math.sqrt(rayleigh * prandtl),
    pseudoTimeStep,
    up: Float64Array.from(gravity, (component) => -component / strength),
    temperatures,
    adiabatic: temperatures.map((value) => value === undefined),
    reference: (coldest + hottest) / 2,
    scales: { length, temperature, time: Math.sqrt(length / temperature) },
  };
}
