import { z } from 'zod';
import type { CaseProblem } from '../case-error.js';
import type { Condition } from './boundaries.js';
import type { Case } from './case.js';
import { signalSchema } from './signal.js';
import { section, type Values } from './values.js';

/** The keys of each kind of lumped outlet. */
export const outletKeys = (values: Values) => {
  const [resistance, capacitance] = [values.nonNegative('resistance'), values.nonNegative('capacitance')];
  const distalPressure = signalSchema(values, 'pressure')
    .default(0)
    .describe('The pressure that the outlet drains into');
  const initialPressure = values
    .number('pressure')
    .optional()
    .describe('Of the first capacitor. By default it starts near its periodic or steady value.');
  return {
    resistance: { resistance: resistance.optional().describe('Leave it out for `tuning` to find it.'), distalPressure },
    rcr: {
      proximal: resistance.optional().describe('Rp, before the capacitor'),
      capacitance: capacitance.optional().describe('C, the compliance of the vessels beyond'),
      distal: resistance.optional().describe('Rd, after the capacitor'),
      distalPressure,
      initialPressure,
    },
    coronary: {
      arterial: resistance.describe('Ra, of the arteries'),
      arterialCapacitance: capacitance.describe('Ca, of the arteries'),
      microvascular: resistance.describe('Rm, between the two capacitors'),
      myocardialCapacitance: capacitance.describe('Cm, of the vessels in the muscle'),
      venous: resistance.describe('Rv, of the veins'),
      myocardialPressure: signalSchema(values, 'pressure').describe('Pm, with which the muscle squeezes them'),
      distalPressure,
      initialPressure,
    },
  };
};

export const tuningSchema = (values: Values) =>
  section({
    systolic: values.positive('pressure').optional().describe('For `rcr`: the highest pressure at the largest inflow'),
    diastolic: values.positive('pressure').optional().describe('For `rcr`: the lowest pressure there'),
    meanPressure: values
      .positive('pressure')
      .optional()
      .describe('For `resistance`: the mean pressure at the outlets. What the vessel loses comes on top.'),
    exponent: values
      .positive()
      .optional()
      .describe(
        "Outlets without a fraction share the rest as their radii to this power. By default Murray's 3, or 2 in 2D.",
      ),
    fractions: z
      .record(z.string(), values.positive())
      .default({})
      .describe("Shares of the tuned outlets' mean flow, by name or glob"),
    proximalShare: values
      .number(undefined, { minimum: 0, exclusiveMaximum: 1 })
      .optional()
      .describe('For `rcr`: Rp / (Rp + Rd). By default 0.09, or less where the pulse calls for it.'),
  });

const RCR_VALUES = ['proximal', 'capacitance', 'distal'] as const;

/** Whether an outlet is written without its values, for `tuning` to find them. */
export const isTuned = (condition: Condition): boolean =>
  condition.type === 'rcr'
    ? RCR_VALUES.every((key) => condition[key] === undefined)
    : condition.type === 'resistance' && condition.resistance === undefined;

function* problemsOfOutlet(key: string, condition: Condition, { time, tuning }: Case): Iterable<CaseProblem> {
  const at = (field: string, message: string): CaseProblem => ({ path: ['boundaries', key, field], message });
  if (condition.type === 'rcr' && !isTuned(condition)) {
    for (const field of RCR_VALUES.filter((name) => condition[name] === undefined))
      yield at(field, 'This key is missing. Give all three values, or none and a "tuning".');
  }
  if (isTuned(condition) && !tuning) {
    const [field, target] =
      condition.type === 'rcr'
        ? ['proximal', 'systolic: 120 mmHg, diastolic: 80 mmHg']
        : ['resistance', 'meanPressure: 90 mmHg'];
    yield at(field, `This key is missing. Give the outlet's values, or add "tuning: { ${target} }".`);
  }
  if (time) return;
  const steady = 'This has no effect on steady flow.';
  if ('initialPressure' in condition && condition.initialPressure !== undefined)
    yield at('initialPressure', `${steady} Remove it, or add "time".`);
  if (condition.type === 'inflow' && condition.profile === 'womersley')
    yield at('profile', `${steady} Choose developed, or add "time".`);
}

export function* problemsOfOutlets(run: Case): Iterable<CaseProblem> {
  const { boundaries, tuning } = run;
  for (const [key, condition] of Object.entries(boundaries)) yield* problemsOfOutlet(key, condition, run);
  if (!tuning) return;
  const types = new Set(Object.values(boundaries).flatMap((condition) => (isTuned(condition) ? condition.type : [])));
  if (types.size !== 1) {
    const message = types.size
      ? 'Outlets of type rcr and of type resistance cannot be tuned together. Give one kind its values.'
      : 'This has no effect, since every outlet has its values. Write those to tune as { type: rcr }.';
    return yield { path: ['tuning'], message };
  }
  const [needed, idle] = types.has('rcr')
    ? ([['systolic', 'diastolic'], ['meanPressure']] as const)
    : ([['meanPressure'], ['systolic', 'diastolic', 'proximalShare']] as const);
  const outlets = `outlets of type ${[...types].join()}`;
  for (const key of needed)
    if (tuning[key] === undefined)
      yield { path: ['tuning', key], message: `This key is missing, and ${outlets} need it.` };
  for (const key of idle)
    if (tuning[key] !== undefined) yield { path: ['tuning', key], message: `This has no effect on ${outlets}.` };
}
