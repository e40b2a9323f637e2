import { type z } from 'zod';
import { count, exactlyOne, section, type Values } from './values.js';

const MAX_STEPS = 1e8;

export const timeSchema = (values: Values) =>
  section({
    step: values.positive('time').describe('The last steps of a cycle or of the run are shortened to land on its end.'),
    end: values.positive('time').optional().describe('The time at which the run ends'),
    period: values
      .positive('time')
      .optional()
      .describe('The length of a cycle. By default that of the longest waveform file.'),
    cycles: count.optional().describe('In the place of `end`: the number of periods'),
    untilPeriodic: values
      .positive()
      .optional()
      .describe('Ends the run after the first cycle that differs from the one before by this share or less'),
    adaptive: section({
      tolerance: values
        .positive()
        .default(1e-3)
        .describe('For the error of one step, relative to the largest norm that the field has had'),
      minStep: values.positive('time').optional().describe('The shortest step'),
      maxStep: values.positive('time').optional().describe('The longest step'),
    })
      .optional()
      .describe('Chooses each step by an estimate of its error. `step` is then the first.'),
  })
    .superRefine(exactlyOne('end', 'cycles'))
    .superRefine((time, context) => {
      const refuse = (path: string[], message: string): void => context.addIssue({ code: 'custom', path, message });
      const { step, adaptive: { minStep = 0, maxStep = Infinity } = {} } = time;
      for (const message of problemsOfTime(time)) refuse(['step'], message);
      if (step < minStep || step > maxStep) refuse(['step'], 'The first step must lie between minStep and maxStep.');
    });

/** What is wrong with the step, for the length of the run and of a cycle. */
export function* problemsOfTime(time: {
  step: number;
  end?: number;
  period?: number;
  cycles?: number;
}): Iterable<string> {
  if (time.period && time.period < time.step) yield `The step is longer than the period, ${time.period}.`;
  if (endOf(time) / time.step > MAX_STEPS) yield `The run would take more than ${MAX_STEPS} steps. Check the units.`;
}

export type Time = z.output<ReturnType<typeof timeSchema>>;

/** The time at which a run ends. */
export function endOf({ end, period = 0, cycles = 0 }: { end?: number; period?: number; cycles?: number }): number {
  return end ?? Number((period * cycles).toPrecision(15));
}
