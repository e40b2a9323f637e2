import { HemodynamicsError, type Rcr } from '@oseen/hemodynamics';
import { lumpedName, mapValues } from '@oseen/models/internal';
import type { UnitSystem } from '../case/units.js';
import type { Notice } from '../graph/stage.js';
import type { RunState } from '../run/model.js';
import type { Circuits } from './circuits.js';
import { lastCycle, recordIn, type Columns } from './cycle-record.js';
import { shownIn } from './quantities.js';
import { describeValues, type PulseTargets, type Tuned } from './targets.js';

const memoryName = (outlet: string): string => `tuned ${outlet}`;
const listed = ({ proximal, capacitance, distal }: Rcr): number[] => [proximal, capacitance, distal];

/** The values that the run has learnt. They are stored after the first ones, and lapse when a change alters those. */
export function valuesIn({ memory }: RunState, { rcrs }: Tuned): Record<string, Rcr> {
  return mapValues(rcrs, (first, name) => {
    const stored = memory[memoryName(name)] as Float64Array | undefined;
    if (!stored || listed(first).some((value, k) => Math.abs(value - stored[k]) > 1e-9 * value)) return first;
    return { ...first, proximal: stored[3], capacitance: stored[4], distal: stored[5] };
  });
}

/** The pressure that each circuit sets. That on the boundary differs from it by the viscous and backflow stresses. */
export function loadsOn(
  circuits: Circuits,
  { levels: [{ time, values }] }: RunState,
  quantities: Readonly<Record<string, number>>,
): Record<string, number> {
  const loads = Object.entries(circuits).map(([name, circuit]) => {
    const beyond =
      circuit.size > 0 ? values[lumpedName(name)][0] : circuit.respond(time, 0, new Float64Array()).pressure;
    return [`load:${name}`, beyond + circuit.proximal * quantities[`flow:${name}`]] as const;
  });
  return Object.fromEntries(loads);
}

/** A cycle that misses the pressures by less than this share of the pulse, and each flow by less, is left alone. */
const CLOSE_ENOUGH = 0.01;

/** What the last cycle gave, for what was asked of it. */
export function achieved(
  cycle: Columns,
  { inlet, fractions }: PulseTargets,
): { systolic: number; diastolic: number; fractions: Record<string, number> } {
  const { t, [`pressure:${inlet}`]: pressure } = cycle;
  const volumes = mapValues(fractions, (_, name) =>
    cycle[`flow:${name}`].reduce((sum, flow, k) => sum + flow * (k > 0 ? t[k] - t[k - 1] : t[1] - t[0]), 0),
  );
  const whole = Object.values(volumes).reduce((sum, volume) => sum + volume);
  return {
    systolic: pressure.reduce((a, b) => Math.max(a, b)),
    diastolic: pressure.reduce((a, b) => Math.min(a, b)),
    fractions: mapValues(volumes, (volume) => volume / whole),
  };
}

/** The last cycle, without the first two steps of a run, in which a sudden start is a spike of pressure. */
export function tellingCycle(state: RunState, period: number): Columns | undefined {
  const cycle = lastCycle(recordIn(state), period);
  if (!cycle || cycle.t.length < 5) return undefined;
  return cycle.t.length < state.index ? cycle : mapValues(cycle, (column) => column.subarray(2));
}

export function describeCycle(cycle: Columns, targets: PulseTargets, units: UnitSystem): string {
  const { systolic, diastolic } = achieved(cycle, targets);
  const [low, high] = [diastolic, systolic].map((pressure) => shownIn('mmHg', 'pressure', units, pressure));
  return `The pressure at ${targets.inlet} ran from ${low} to ${high}.`;
}

const outOfReach = (excess: number): Notice => ({
  level: 'warning',
  message: `The targets of "tuning" are out of reach in this vessel. The outlets come closest with a pulse pressure of ${Math.round(100 * excess)}% of theirs.`,
});

/** After a cycle that missed the targets: new values, and the periodic states that go with them. */
export function retune(state: RunState, tuned: Tuned, cycle: Columns): { state: RunState; notices: Notice[] } {
  const { targets, rcrs } = tuned;
  if (!targets || !Object.keys(rcrs).every((name) => `load:${name}` in cycle && `pressure:${targets.inlet}` in cycle))
    return { state, notices: [] };
  const { systolic, diastolic, fractions } = achieved(cycle, targets);
  const misses = [
    ...[systolic - targets.systolic, diastolic - targets.diastolic].map(
      (miss) => miss / (targets.systolic - targets.diastolic),
    ),
    ...Object.entries(fractions).map(([name, fraction]) => fraction / targets.fractions[name] - 1),
  ];
  if (misses.every((miss) => Math.abs(miss) < CLOSE_ENOUGH)) return { state, notices: [] };

  const names = Object.keys(cycle).flatMap((column) =>
    column.startsWith('load:') ? column.slice('load:'.length) : [],
  );
  const outlets = Object.fromEntries(
    names.map((name) => [name, { flow: cycle[`flow:${name}`], pressure: cycle[`load:${name}`] }]),
  );
  try {
    const { values, circulation, excess } = targets.tune({
      times: cycle.t,
      inletPressure: cycle[`pressure:${targets.inlet}`],
      outlets,
    });
    const lumped = Object.entries(circulation.outlets).filter(([name]) => lumpedName(name) in state.levels[0].values);
    const levels = state.levels.map(({ time, values: old }) => ({
      time,
      values: { ...old, ...Object.fromEntries(lumped.map(([name, outlet]) => [lumpedName(name), outlet.state(time)])) },
    }));
    const learnt = Object.keys(rcrs).map(
      (name) => [memoryName(name), Float64Array.of(...listed(rcrs[name]), ...listed(values[name]))] as const,
    );
    return {
      state: { ...state, levels, memory: { ...state.memory, ...Object.fromEntries(learnt) } },
      notices: [
        { level: 'info', message: `Tuned again, for what the vessel itself adds:${describeValues(values)}` },
        ...(excess > 1 + CLOSE_ENOUGH ? [outOfReach(excess)] : []),
      ],
    };
  } catch (error) {
    if (!(error instanceof HemodynamicsError)) throw error;
    const message = `The targets of "tuning" are out of reach in this vessel, so the outlets keep their values. ${error.message}`;
    return { state, notices: [{ level: 'warning', message }] };
  }
}
