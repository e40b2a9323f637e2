import { z } from 'zod';
import type { CaseProblem } from '../case-error.js';
import type { Condition } from './boundaries.js';
import type { Case } from './case.js';
import { signalSchema } from './signal.js';
import { section, type Values } from './values.js';

/** The keys of each kind of lumped outlet. */
export const outletKeys = (values: Values) => {
  const [resistance, capacitance] = [values.nonNegative('resistance'), values.nonNegative('capacitance')];
  const distalPressure = signalSchema(values, 'pressure').default(0);
  const initialPressure = values.number('pressure').optional();
  return {
    resistance: { resistance: resistance.optional(), distalPressure },
    rcr: {
      proximal: resistance.optional(),
      capacitance: capacitance.optional(),
      distal: resistance.optional(),
      distalPressure,
      initialPressure,
    },
    coronary: {
      arterial: resistance,
      arterialCapacitance: capacitance,
      microvascular: resistance,
      myocardialCapacitance: capacitance,
      venous: resistance,
      myocardialPressure: signalSchema(values, 'pressure'),
      distalPressure,
      initialPressure,
    },
  };
};

export const tuningSchema = (values: Values) =>
  section({
    systolic: values.positive('pressure').optional(),
    diastolic: values.positive('pressure').optional(),
    meanPressure: values.positive('pressure').optional(),
    exponent: values.positive().optional(),
    fractions: z.record(z.string(), values.positive()).default({}),
    proximalShare: values.nonNegative().pipe(z.number().lt(1)).optional(),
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
