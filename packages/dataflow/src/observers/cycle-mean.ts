import { cyclesUpTo, endsCycle } from '../blood/cycle-record.js';
import type { RunState } from '../run/model.js';

/** An integral in time: its duration, and then its values. */
type Integral = Float64Array;

export interface CycleMean {
  /** Entries for the state's memory. */
  readonly memory: RunState['memory'];
  /** Over the last whole cycle; before there is one, or without a period, over the run so far. */
  mean(): Float64Array;
}

/** Adds the newest step to the time average of some values, by the trapezoidal rule. In steady flow they are their mean. */
export function cycleMean(name: string, values: Float64Array, state: RunState, period?: number): CycleMean {
  if (state.levels.length < 2) return { memory: {}, mean: () => values };
  const stored = (part: string, length: number): Float64Array | undefined => {
    const array = state.memory[`${name}: ${part}`] as Float64Array | undefined;
    return array?.length === length ? array : undefined;
  };
  const [{ time: end }, { time: start }] = state.levels;
  const before = stored('latest', values.length) ?? values;
  const extended = (sums: Integral | undefined, from: number, to: number): Integral => {
    const result = sums?.slice() ?? new Float64Array(values.length + 1);
    const [length, share] = [Math.max(0, to - from), ((from + to) / 2 - start) / (end - start)];
    result[0] += length;
    for (let i = 0; i < values.length; i++) result[i + 1] += length * (before[i] + share * (values[i] - before[i]));
    return result;
  };

  let [running, whole] = [stored('this cycle', values.length + 1), stored('last cycle', values.length + 1)];
  if (period && endsCycle(state, period)) {
    const turn = Math.min(end, cyclesUpTo(end, period) * period);
    [whole, running] = [extended(running, start, turn), extended(undefined, turn, end)];
  } else running = extended(running, start, end);
  const sums = (period && whole) || running;
  return {
    memory: {
      [`${name}: latest`]: values,
      [`${name}: this cycle`]: running,
      ...(whole && { [`${name}: last cycle`]: whole }),
    },
    mean: () => sums.subarray(1).map((sum) => sum / sums[0]),
  };
}
