import { haloOf } from '@oseen/fem';
import { nextStepSize, timeError } from '@oseen/models/internal';
import type { Time } from '../case/schema/time.js';
import type { Advance, Model, RunState } from './model.js';
import { RunError } from './run-error.js';
import { nextTime } from './schedule.js';

type StepTo = (state: RunState, time: number) => Advance;

const NEXT_STEP = 'next step';
/** The default floor, as a share of the case's step. */
const SMALLEST = 1e-6;

/** One step of the case's length or, if it is adaptive, of the length that meets its tolerance for the named fields. */
export function controlledStep(schedule: Time, fields: Model['spaces'], stepTo: StepTo, state: RunState): Advance {
  const now = state.levels[0].time;
  if (!schedule.adaptive) return stepTo(state, nextTime(schedule, now, schedule.step));
  const { tolerance, minStep = SMALLEST * schedule.step, maxStep = Infinity } = schedule.adaptive;
  const bounded = (step: number): number => Math.min(maxStep, Math.max(minStep, step));
  const attempts: Advance[] = [];
  for (let step = bounded(state.memory[NEXT_STEP]?.[0] ?? schedule.step); ;) {
    const time = nextTime(schedule, now, step);
    const attempt = stepTo(state, time);
    attempts.push(attempt);
    const memory = { ...attempt.state.memory };
    let error = -1;
    // The past of a run from rest has a kink, so the first steps are taken as given.
    for (const [name, space] of state.index < 3 ? [] : Object.entries(fields)) {
      const estimate = timeError(attempt.state, name, haloOf(space), name !== 'velocity');
      if (!estimate) continue;
      // Against the largest size so far, so that a flow that passes through zero does not stall the run.
      const scale = Math.max(estimate.size, memory[`largest ${name}`]?.[0] ?? 0);
      memory[`largest ${name}`] = Float64Array.of(scale);
      error = Math.max(error, scale > 0 ? estimate.error / (scale * tolerance) : 0);
    }
    if (error > 1 && step <= minStep) {
      throw new RunError(
        time,
        `The smallest step, ${minStep}, does not meet the tolerance.`,
        'Raise time.adaptive.tolerance, or lower its minStep.',
      );
    }
    if (error >= 0) step = bounded(nextStepSize(time - now, error));
    if (error > 1) continue;
    return {
      ...attempt,
      state: { ...attempt.state, memory: { ...memory, [NEXT_STEP]: Float64Array.of(step) } },
      iterations: attempts.reduce((sum, { iterations }) => sum + iterations, 0),
      preparations: attempts.flatMap(({ preparations }) => preparations),
    };
  }
}
