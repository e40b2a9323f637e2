import { cycleChange } from '@oseen/hemodynamics';
import { mapValues } from '@oseen/models/internal';
import type { RunState } from '../run/model.js';

/** Times closer than this share of a period are the same. */
const SLACK = 1e-9;

/** The number of whole cycles up to a time. */
export const cyclesUpTo = (time: number, period: number): number => Math.floor(time / period + SLACK);

/** Whether the last step reached or passed the end of a cycle. */
export const endsCycle = ({ levels, index }: RunState, period: number): boolean =>
  index > 0 && levels.length > 1 && cyclesUpTo(levels[0].time, period) > cyclesUpTo(levels[1].time, period);

/** The recent history of some quantities, by the names of their columns; `t` holds the times. */
export type Columns = Readonly<Record<string, Float64Array>>;

const PREFIX = 'recent ';

export function recordIn({ memory }: RunState): Columns {
  const entries = Object.entries(memory).filter(([name]) => name.startsWith(PREFIX));
  return Object.fromEntries(entries.map(([name, values]) => [name.slice(PREFIX.length), values]));
}

/** Adds a step to the record of the last two cycles. A record of other quantities starts again. */
export function recording(state: RunState, period: number, quantities: Readonly<Record<string, number>>): RunState {
  const row = { t: state.levels[0].time, ...quantities };
  const old = recordIn(state);
  const continues = Object.keys(old).join() === Object.keys(row).join() && old.t.at(-1) === state.levels[1].time;
  const first = continues
    ? Math.max(
        0,
        old.t.findLastIndex((time) => time <= row.t - 2 * period),
      )
    : 0;
  const memory = Object.fromEntries(Object.entries(state.memory).filter(([name]) => !name.startsWith(PREFIX)));
  for (const [name, value] of Object.entries(row)) {
    const kept = continues ? old[name].subarray(first) : [];
    const column = (memory[PREFIX + name] = new Float64Array(kept.length + 1));
    column.set(kept);
    column[kept.length] = value;
  }
  return { ...state, memory };
}

/** The steps of the last period, if the record holds them all. */
export function lastCycle(record: Columns, period: number): Columns | undefined {
  const { t = new Float64Array() } = record;
  const start = t[t.length - 1] - period * (1 - SLACK);
  if (!(t[0] - 1.01 * (t[1] - t[0]) < start)) return undefined;
  const first = t.findIndex((time) => time > start);
  return mapValues(record, (column) => column.subarray(first));
}

const largest = (values: Float64Array): number => values.reduce((size, value) => Math.max(size, Math.abs(value)), 0);

/**
 * The largest change of any flow or pressure between the last two cycles, over the largest value of its kind: so a
 * pressure that is zero but for rounding does not count.
 */
export function changeIn(record: Columns, period: number): number | undefined {
  const cycle = lastCycle(record, period);
  if (!cycle) return undefined;
  const changes = ['flow:', 'pressure:'].flatMap((kind) => {
    const names = Object.keys(record).filter((name) => name.startsWith(kind));
    const scale = Math.max(Number.MIN_VALUE, ...names.map((name) => largest(cycle[name])));
    return names.map(
      (name) =>
        (cycleChange({ times: record.t, values: record[name] }, period) ?? NaN) * (largest(cycle[name]) / scale),
    );
  });
  return changes.length === 0 || changes.some(Number.isNaN) ? undefined : Math.max(...changes);
}
