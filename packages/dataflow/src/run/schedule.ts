import { endOf, type Time } from '../case/schema/time.js';

/** Times closer than this share of a step are the same. */
const SLACK = 1e-6;

/** Cuts rounding noise, so that 3 steps of 0.1 end at 0.3. */
const tidy = (time: number): number => Number(time.toPrecision(14));

export const hasEnded = (schedule: Time, time: number): boolean => time >= endOf(schedule) - SLACK * schedule.step;

/** The time after a step of about `step`. Steps land on the end of the run and of each cycle, with no sliver before. */
export function nextTime(schedule: Time, time: number, step: number): number {
  const { period = Infinity } = schedule;
  const cycleEnd = tidy((Math.floor((time + SLACK * step) / period) + 1) * period);
  const stop = cycleEnd < endOf(schedule) - SLACK * step ? cycleEnd : endOf(schedule);
  const steps = (stop - time) / step;
  if (steps <= 1 + SLACK) return stop;
  return tidy(time + (steps < 1.5 ? (stop - time) / 2 : step));
}
