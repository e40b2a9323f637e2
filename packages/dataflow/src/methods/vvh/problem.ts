import type { VvhBox, VvhParameters } from '@oseen/models';
import type { Case } from '../../case/schema/case.js';
import { stage } from '../../graph/stage.js';
import { boundariesWith } from '../../stages/boundaries/boundaries.js';
import { diffusivityOf, liftOf } from '../../transport/properties.js';
import { optionsOf } from '../method.js';

export interface VvhOptions {
  readonly pseudoTimeStep: number;
  readonly maxSteps: number;
}

type Triple = VvhBox['size'];

/** What 1 in the solver is in the case. */
export interface Units {
  readonly length: number;
  /** That of free fall. */
  readonly velocity: number;
  readonly pressure: number;
  /** From the coldest to the hottest wall. */
  readonly temperature: number;
}

export interface VvhProblem {
  readonly parameters: Required<VvhParameters>;
  readonly units: Units;
  /** The temperature that the solver counts from, midway between the walls'. */
  readonly middle: number;
  /** The gradient of the pressure that bears fluid of that temperature. */
  readonly hydrostatic: readonly number[];
  readonly diffusivity: number;
}

/** The box in units of its shortest side, so that results do not depend on the unit of length. */
export function scaledBox({ mesh: { box } }: Case): VvhBox & { readonly length: number } {
  const { size = [], cells = [] } = box ?? {};
  const length = Math.min(...size);
  return { size: triple(size.map((side) => side / length)), cells: triple(cells), length };
}

const triple = ([x, y, z]: readonly number[]): Triple => [x, y, z];

export const problemStage = stage<VvhProblem>('VVH parameters', (context) => {
  const heated = boundariesWith(context, ({ temperature }) => temperature !== undefined && { at: Number(temperature) });
  const { length, lift, diffusivity, density, viscosity, reference, pseudoTimeStep } = context.read((run) => ({
    length: scaledBox(run).length,
    lift: liftOf(run, 3),
    diffusivity: diffusivityOf(run, 'temperature'),
    ...run.fluid,
    reference: run.heat?.reference ?? 0,
    pseudoTimeStep: optionsOf<VvhOptions>(run).pseudoTimeStep,
  }));
  const temperatures = heated.map(({ selected }) => selected.at);
  const [coldest, hottest] = [Math.min(...temperatures), Math.max(...temperatures)];
  const [middle, temperature] = [(coldest + hottest) / 2, hottest - coldest || 1];
  const velocity = Math.sqrt(Math.hypot(...lift) * temperature * length);
  const nu = viscosity / density;
  return {
    parameters: {
      rayleigh: (velocity * length) ** 2 / (nu * diffusivity),
      prandtl: nu / diffusivity,
      pseudoTimeStep,
      gravity: triple(lift.map((part) => -part)),
      walls: Object.fromEntries(heated.map(({ name, selected }) => [name, (selected.at - middle) / temperature])),
    },
    units: { length, velocity, pressure: density * velocity ** 2, temperature },
    middle,
    hydrostatic: lift.map((part) => density * (middle - reference) * part),
    diffusivity,
  };
});
