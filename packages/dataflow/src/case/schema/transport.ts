import { z } from 'zod';
import type { CaseProblem } from '../case-error.js';
import type { Dimension } from '../units.js';
import type { Case } from './case.js';
import { exactlyOne, section, type Values } from './values.js';

const SPACE_AND_TIME = ['x', 'y', 'z', 't'] as const;

/** For each scalar, its section of the case, and the keys of its boundary conditions beside its own name. */
export const SCALARS = {
  temperature: { section: 'heat', flux: 'heatFlux', transfer: 'heatTransfer' },
  concentration: { section: 'tracer', flux: 'tracerFlux', transfer: 'tracerTransfer' },
} as const;
export type ScalarName = keyof typeof SCALARS;
export const SCALAR_NAMES = Object.keys(SCALARS) as ScalarName[];

export const heatSchema = (values: Values) =>
  section({
    diffusivity: values.positive('diffusivity').optional().describe('Conductivity over density and specific heat'),
    expansion: values
      .number('thermal expansion')
      .optional()
      .describe(
        'The fluid is accelerated by −`expansion` (T − `reference`) `gravity`. Without this or `rayleigh`, the temperature is passive.',
      ),
    gravity: z
      .array(values.number('acceleration'))
      .min(2)
      .max(3)
      .optional()
      .describe('Beside `rayleigh` it gives only the direction, by default down the last axis.'),
    reference: values.number('temperature').default(0).describe('The temperature with no buoyancy'),
    source: values
      .formula(SPACE_AND_TIME, 'heating rate')
      .optional()
      .describe('Power per volume, over density and specific heat'),
    rayleigh: values.nonNegative().optional().describe('In the place of `expansion`: the Rayleigh number'),
    prandtl: values.positive().optional().describe('In the place of `diffusivity`: the kinematic viscosity over it'),
    length: values
      .positive('length')
      .optional()
      .describe('The length in the Rayleigh and Nusselt numbers. Beside `rayleigh` it is 1 by default.'),
    temperatureDifference: values
      .positive('temperature')
      .optional()
      .describe('The difference in those numbers, likewise'),
  })
    .superRefine(exactlyOne('diffusivity', 'prandtl'))
    .superRefine(({ expansion, gravity, rayleigh, length, temperatureDifference }, context) => {
      const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
      if (rayleigh !== undefined) {
        if (expansion !== undefined) refuse('rayleigh', 'Give only one of expansion and rayleigh.');
        if (gravity?.every((part) => part === 0))
          refuse('gravity', 'This gives the direction, so it must not be zero.');
        return;
      }
      if (expansion !== undefined && !gravity) refuse('gravity', 'This key is missing, and "expansion" needs it.');
      if (expansion === undefined && gravity)
        refuse('gravity', 'This has no effect without "expansion" or "rayleigh".');
      if (!length !== !temperatureDifference)
        refuse(length ? 'temperatureDifference' : 'length', 'This key is missing, and the Nusselt number needs it.');
    });

export const tracerSchema = (values: Values) =>
  section({
    diffusivity: values.positive('diffusivity').describe('Of the tracer in the fluid'),
    source: values.formula(SPACE_AND_TIME, 'rate').optional().describe('The rate at which the concentration grows'),
  });

/** What any boundary may say about the scalars. A concentration has no unit. */
export const scalarKeys = (values: Values) => {
  const formula = (dimension?: Dimension) => values.formula(SPACE_AND_TIME, dimension);
  const coefficient = formula('velocity').refine(
    (value) => typeof value === 'string' || value >= 0,
    'This must not be negative.',
  );
  const transfer = (dimension?: Dimension) =>
    section({
      coefficient: coefficient.describe('For heat, a coefficient in W/(m^2 K) over density and specific heat'),
      ambient: formula(dimension).describe('The value outside'),
    }).optional();
  return {
    temperature: formula('temperature')
      .optional()
      .describe('A given temperature. With none of the keys for heat, a boundary is adiabatic.'),
    heatFlux: formula('temperature flux').optional().describe('diffusivity dT/dn, so positive inwards'),
    heatTransfer: transfer('temperature').describe('diffusivity dT/dn = `coefficient` (`ambient` − T)'),
    concentration: formula().optional().describe('A given concentration'),
    tracerFlux: formula('velocity').optional().describe('diffusivity dc/dn, so positive inwards'),
    tracerTransfer: transfer().describe('diffusivity dc/dn = `coefficient` (`ambient` − c)'),
  };
};

/** A case that gives a Prandtl number needs no fluid. It gets the one whose thermal diffusivity is 1. */
export function withDefaultFluid(input: unknown, values: Values): unknown {
  const { fluid, heat } = (input ?? {}) as { fluid?: unknown; heat?: { prandtl?: unknown } | null };
  if (fluid !== undefined || heat?.prandtl === undefined) return input;
  return {
    ...(input as object),
    fluid: { density: 1, viscosity: values.positive().safeParse(heat.prandtl).data ?? 1 },
  };
}

function* problemsOfScalar(name: ScalarName, run: Case): Iterable<CaseProblem> {
  const { section, flux, transfer } = SCALARS[name];
  const idle = `This has no effect without "${section}". Add "${section}: { diffusivity: ... }", or remove this key.`;
  if (!run[section] && run.initial?.[name] !== undefined) yield { path: ['initial', name], message: idle };
  let held = run.discretization.inclusions !== undefined;
  for (const [key, condition] of Object.entries(run.boundaries)) {
    const given = [name, flux, transfer].filter((field) => condition[field] !== undefined);
    if (given.length === 0) continue;
    const at = (field: string, message: string): CaseProblem => ({ path: ['boundaries', key, field], message });
    if (!run[section]) yield at(given[0], idle);
    else if (['symmetry', 'periodic'].includes(condition.type))
      yield at(
        given[0],
        `A ${condition.type} boundary decides the ${name} itself. Remove this key, or choose the type slip.`,
      );
    else if (given[0] === name && given[1]) yield at(given[1], `This has no effect where the ${name} is given.`);
    held ||= given[0] === name || Boolean(condition[transfer]?.coefficient);
  }
  if (run[section] && !run.time && !held) {
    const message = `Nothing sets the level of the steady ${name}. Give a boundary "${name}" or "${transfer}", or add "time".`;
    yield { path: [section], message };
  }
}

export const problemsOfScalars = (run: Case): CaseProblem[] =>
  SCALAR_NAMES.flatMap((name) => [...problemsOfScalar(name, run)]);
