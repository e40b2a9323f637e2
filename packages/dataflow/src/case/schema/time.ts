import { type z } from 'zod';
import { count, exactlyOne, section, type Values } from './values.js';

const MAX_STEPS = 1e8;

export const timeSchema = (values: Values) =>
  section({
    step: values.positive('time'),
    end: values.positive('time').optional(),
    period: values.positive('time').optional(),
    cycles: count.optional(),
    adaptive: section({
      tolerance: values.positive().default(1e-3),
      minStep: values.positive('time').optional(),
      maxStep: values.positive('time').optional(),
    }).optional(),
  })
    .superRefine(exactlyOne('end', 'cycles'))
    .superRefine((time, context) => {
      const refuse = (path: string[], message: string): void => context.addIssue({ code: 'custom', path, message });
      const { step, period, cycles, adaptive: { minStep = 0, maxStep = Infinity } = {} } = time;
      if (cycles && !period) refuse(['cycles'], 'Cycles need a "period".');
      if (period && period < step) refuse(['step'], `The step is longer than the period, ${period}.`);
      if (step < minStep || step > maxStep) refuse(['step'], 'The first step must lie between minStep and maxStep.');
      if (endOf(time) / step > MAX_STEPS)
        refuse(['step'], `The run would take more than ${MAX_STEPS} steps. Check the units.`);
    });

export type Time = z.output<ReturnType<typeof timeSchema>>;

export function endOf({ end, period = 0, cycles = 0 }: { end?: number; period?: number; cycles?: number }): number {
  return end ?? Number((period * cycles).toPrecision(15));
}
