import { shown } from '@oseen/geometry/internal';
import { mapValues } from '@oseen/models/internal';
import { CaseError } from '../case/case-error.js';
import { stage, type Notice, type StageContext } from '../graph/stage.js';
import { boundarySeriesStage } from '../observers/boundary-series.js';
import type { Advance, Model, Observer, RunState } from '../run/model.js';
import { changeIn, cyclesUpTo, endsCycle, recordIn, recording } from './cycle-record.js';
import { lumpedStatesStage } from './lumped-states.js';
import { outletsStage } from './outlets.js';
import { achieved, describeCycle, loadsOn, retune, tellingCycle, valuesIn } from './retuning.js';
import { periodStage } from './signals.js';
import { tunedStage } from './targets.js';

/** The change of each cycle from the one before, starting with the second. */
const CHANGES = 'cycle changes';

/** When the mesh was last refined. */
const REFINED = 'refined at';

/** What a run remembers of its cycles and its tuning, which holds on a finer mesh too. */
export const memoryAfterRefining = ({ memory, levels }: RunState): RunState['memory'] => ({
  ...Object.fromEntries(Object.entries(memory).filter(([name]) => /^(recent|tuned|cycle changes)\b/.test(name))),
  [REFINED]: Float64Array.of(levels[0].time),
});

/** Completes a model of transient flow: it starts the outlets, compares its cycles, and tunes between them. */
export function withOutlets({ read, use }: StageContext, model: Model): Model {
  const [states, period] = [use(lumpedStatesStage), use(periodStage)];
  const started: Model = {
    ...model,
    start: () => states.start(model.start()),
    adopt: (state) => states.adopt(model.adopt(state)),
  };
  const { tolerance, units } = read(({ time, units }) => ({ tolerance: time?.untilPeriodic, units }));
  if (!period && tolerance) throw CaseError.at(['time', 'untilPeriodic'], 'This needs a "period".');
  if (!period) return started;
  const [measure, tuned, outlets] = [use(boundarySeriesStage), use(tunedStage), use(outletsStage)];

  const isPeriodic = (state: RunState): boolean =>
    tolerance !== undefined &&
    endsCycle(state, period) &&
    // Both cycles must be on one mesh.
    state.levels[0].time - (state.memory[REFINED]?.[0] ?? -Infinity) > 1.5 * period &&
    (changeIn(recordIn(state), period) ?? Infinity) <= tolerance;

  const closeCycle = (state: RunState): { state: RunState; notices: Notice[] } => {
    const [change, cycle] = [changeIn(recordIn(state), period), tellingCycle(state, period)];
    const name = `Cycle ${cyclesUpTo(state.levels[0].time, period)}`;
    const pressures = cycle && tuned.targets ? ` ${describeCycle(cycle, tuned.targets, units)}` : '';
    if (change === undefined)
      return { state, notices: pressures ? [{ level: 'info', message: `${name} is done.${pressures}` }] : [] };
    const notices: Notice[] = [
      { level: 'info', message: `${name} differs from the one before by ${shown(100 * change)}%.${pressures}` },
    ];
    if (isPeriodic(state)) notices.push({ level: 'info', message: 'The flow is periodic, so the run ends here.' });
    else if (tolerance && model.progress(state) >= 1)
      notices.push({ level: 'warning', message: 'The flow is not periodic yet. Run more cycles.' });
    const changes = Float64Array.of(...(state.memory[CHANGES] ?? []), change);
    return { state: { ...state, memory: { ...state.memory, [CHANGES]: changes } }, notices };
  };

  const advance = (before: RunState): Advance => {
    // Tuning waits for the next step, so that a run ends with the values that it used, and can be extended exactly.
    const cycle = endsCycle(before, period) ? tellingCycle(before, period) : undefined;
    const prepared = cycle ? retune(before, tuned, cycle) : { state: before, notices: [] };
    outlets.setTuned(valuesIn(prepared.state, tuned));
    const step = model.advance(prepared.state);
    const { quantities = {} } = measure(step.state);
    const loads = tuned.targets && loadsOn(outlets.circuits, step.state, quantities);
    const recorded = recording(step.state, period, { ...quantities, ...loads });
    const { state, notices } = endsCycle(recorded, period) ? closeCycle(recorded) : { state: recorded, notices: [] };
    return { ...step, state, notices: [...prepared.notices, ...(step.notices ?? []), ...notices] };
  };
  return { ...started, advance, progress: (state) => (isPeriodic(state) ? 1 : model.progress(state)) };
}

/** The period, the changes between cycles, and the tuned values with what they gave. */
export const cycleFiguresStage = stage<Observer>('cycle figures', ({ use }) => {
  const [period, tuned] = [use(periodStage), use(tunedStage)];
  return (state) => {
    const outlets = {
      ...mapValues(tuned.resistances, ({ resistance }) => ({ resistance })),
      ...mapValues(valuesIn(state, tuned), ({ proximal, capacitance, distal }) => ({ proximal, capacitance, distal })),
    };
    const cycle = period && tuned.targets ? tellingCycle(state, period) : undefined;
    const tuning = { outlets, ...(cycle && tuned.targets && achieved(cycle, tuned.targets)) };
    return {
      figures: {
        ...(period && { period, cycleChanges: [...(state.memory[CHANGES] ?? [])] }),
        ...(Object.keys(outlets).length > 0 && { tuning }),
      },
    };
  };
});
