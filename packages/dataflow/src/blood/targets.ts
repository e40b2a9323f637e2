import { wholeArea } from '@oseen/fem/internal';
import { shown } from '@oseen/geometry/internal';
import { flowSplit, tuneRcr, waveformOf, type RecordedCycle, type Rcr, type Tuning } from '@oseen/hemodynamics';
import { mapValues } from '@oseen/models/internal';
import { CaseError } from '../case/case-error.js';
import { isTuned } from '../case/schema/outlets.js';
import { stage, type StageContext } from '../graph/stage.js';
import { boundariesWith, selectBoundaries } from '../stages/boundaries/boundaries.js';
import { meshStage } from '../stages/mesh/mesh.js';
import { blaming } from './blaming.js';
import { givenCircuitsStage, totalResistance } from './circuits.js';
import { inletsStage } from './inlets.js';
import { supplyStage } from './supply.js';

/** What `tuning` asks of outlets of type rcr. */
export interface PulseTargets {
  readonly systolic: number;
  readonly diastolic: number;
  /** Where the pressure is measured. */
  readonly inlet: string;
  readonly fractions: Readonly<Record<string, number>>;
  tune(recorded?: RecordedCycle): Tuning;
}

export interface Tuned {
  readonly resistances: Readonly<Record<string, { resistance: number; distalPressure: number }>>;
  /** Before any cycle has been simulated. */
  readonly rcrs: Readonly<Record<string, Rcr>>;
  readonly targets?: PulseTargets;
}

const refuse = (message: string): CaseError => CaseError.at(['tuning'], message);

/** Lists values as a case would give them. */
export const describeValues = (outlets: Readonly<Record<string, object>>): string =>
  Object.entries(outlets)
    .map(([name, values]) => {
      const entries = Object.entries(values).filter(([key]) => key !== 'distalPressure');
      return `\n  ${name}: ${entries.map(([key, value]) => `${key} ${shown(Number(value))}`).join(', ')}`;
    })
    .join('');

function tunedOutlets(context: StageContext): { fractions: Record<string, number>; distalPressure: number } {
  const mesh = context.use(meshStage);
  const outlets = boundariesWith(
    context,
    (condition) => isTuned(condition) && 'distalPressure' in condition && condition.distalPressure,
  );
  const distalPressure = outlets[0].selected;
  if (typeof distalPressure !== 'number' || outlets.some(({ selected }) => selected !== distalPressure))
    throw refuse('The outlets that are tuned must all have one constant distalPressure.');
  const { exponent, fractions = {} } = context.read(({ tuning }) => tuning) ?? {};
  const given = Object.entries(fractions).flatMap(([key, fraction]) =>
    selectBoundaries(mesh.boundaries, key, ['tuning', 'fractions', key]).map(({ name }) => [name, fraction] as const),
  );
  if (exponent && given.length === outlets.length)
    throw CaseError.at(['tuning', 'exponent'], 'This has no effect, since every outlet has its fraction.');
  const sections = outlets.map(
    ({ name, facets }) => [name, { area: wholeArea(mesh, facets), dimension: mesh.dimension }] as const,
  );
  const split = (): Record<string, number> =>
    flowSplit(Object.fromEntries(sections), { exponent, fractions: Object.fromEntries(given) });
  return { fractions: blaming(['tuning', 'fractions'], split), distalPressure };
}

/** The resistances that give the mean pressure at the outlets themselves: what the vessel loses comes on top. */
function tuneResistances(context: StageContext, meanPressure: number): Tuned {
  const { fractions, distalPressure } = tunedOutlets(context);
  const { mean, period } = context.use(supplyStage);
  const flow = Object.values(context.use(givenCircuitsStage)).reduce((rest, circuit) => {
    const beyond = (time: number): number => circuit.respond(time, 0, new Float64Array(circuit.size)).pressure;
    return rest - (meanPressure - (period ? waveformOf(beyond, period).mean : beyond(0))) / totalResistance(circuit);
  }, mean);
  if (!(flow > 0))
    throw refuse(
      `No ${period ? 'mean flow' : 'flow at t = 0'} is left for the outlets that are tuned. Check the inflow${period ? '' : ', or set time.period'}.`,
    );
  if (!(meanPressure > distalPressure)) throw refuse('The meanPressure must exceed the distalPressure.');
  const resistance = (fraction: number): number => (meanPressure - distalPressure) / (fraction * flow);
  return {
    rcrs: {},
    resistances: mapValues(fractions, (fraction) => ({ resistance: resistance(fraction), distalPressure })),
  };
}

function tunePulse(
  context: StageContext,
  pressures: { systolic: number; diastolic: number; proximalShare?: number },
): Tuned {
  const { inflow, period } = context.use(supplyStage);
  const inlets = context.use(inletsStage).map(({ name, flow }) => ({ name, mean: waveformOf(flow, period ?? 1).mean }));
  if (!period || inlets.length === 0)
    throw refuse(
      'Tuning to a pulse needs a boundary of type inflow, and a period: set time.period, or use a waveform file.',
    );
  const options = { ...pressures, ...tunedOutlets(context), inflow, period, others: context.use(givenCircuitsStage) };
  const inlet = inlets.reduce((a, b) => (b.mean > a.mean ? b : a)).name;
  const tune = (recorded?: RecordedCycle): Tuning => tuneRcr({ ...options, recorded });
  return { resistances: {}, rcrs: blaming(['tuning'], tune).values, targets: { ...options, inlet, tune } };
}

export const tunedStage = stage<Tuned>('outlet tuning', (context) => {
  const tuning = context.read(({ tuning }) => tuning);
  if (!tuning) return { resistances: {}, rcrs: {} };
  const free = Object.entries(context.use(givenCircuitsStage)).find(([, circuit]) => totalResistance(circuit) === 0);
  if (free)
    throw refuse(
      `"${free[0]}" has a given pressure, which no other outlet can raise. Give it a resistance, or tune it too.`,
    );
  const { meanPressure, systolic = 0, diastolic = 0, proximalShare } = tuning;
  const tuned = meanPressure
    ? tuneResistances(context, meanPressure)
    : tunePulse(context, { systolic, diastolic, proximalShare });
  context.notify({
    level: 'info',
    message: `Tuned outlets:${describeValues({ ...tuned.resistances, ...tuned.rcrs })}`,
  });
  return tuned;
});
