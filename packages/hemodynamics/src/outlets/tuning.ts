import { shown } from '@oseen/geometry/internal';
import { mapValues } from '@oseen/models/internal';
import { checkPositive, HemodynamicsError } from '../hemodynamics-error.js';
import { evenPhases, rangeOf, signalOf } from '../waveforms/harmonics.js';
import { waveformOf } from '../waveforms/waveform.js';
import { rcrOutlet, resistanceOutlet, type Ladder, type Rcr } from './circuit.js';
import { Manifold, type Circulation, type Supply } from './circulation.js';

/** The supply and the targets of `tuneRcr`. */
export interface TuningOptions extends Supply {
  /** The highest and lowest pressure at the inlet. */
  readonly systolic: number;
  readonly diastolic: number;
  /** The outlets to tune, each with its share of their mean flow. */
  readonly fractions: Readonly<Record<string, number>>;
  readonly distalPressure?: number;
  /** The proximal share of each outlet's resistance. By default 0.09, or less where the pulse calls for it. */
  readonly proximalShare?: number;
  /** Outlets whose values are given. */
  readonly others?: Readonly<Record<string, Ladder>>;
}

/** What `tuneRcr` finds. */
export interface Tuning {
  readonly values: Readonly<Record<string, Rcr>>;
  /** The periodic solution with these values, for all outlets. */
  readonly circulation: Circulation;
  /** The pulse pressure over the one asked for. It is above 1 if a recorded vessel puts the targets out of reach. */
  readonly excess: number;
}

const USUAL_PROXIMAL_SHARE = 0.09;
/** The time constants that are tried, in periods. */
const [FASTEST, SLOWEST] = [1e-3, 100];

/** Where a vessel's inertia takes up most of the pulse, the default proximal share is lowered by these factors. */
const EASINGS = [1, 0.7, 0.5, 0.3, 0.1];

function checkTargets({ systolic, diastolic, distalPressure = 0, proximalShare = 0, fractions }: TuningOptions): void {
  checkPositive(fractions);
  if (Object.keys(fractions).length === 0) throw new HemodynamicsError('There is no outlet to tune.');
  if (!(systolic > diastolic && diastolic > distalPressure && systolic < Infinity)) {
    throw new HemodynamicsError('The systolic pressure must exceed the diastolic, and that the distal pressure.');
  }
  if (!(proximalShare >= 0 && proximalShare < 1)) {
    throw new HemodynamicsError(`"proximalShare" must be at least 0 and below 1, not ${proximalShare}.`);
  }
}

/** For a time constant of the outlets: the values that centre the pressure between the targets, and its pulse. */
function centring(
  options: TuningOptions,
  manifold: Manifold,
  easing: number,
): (decay: number) => { values: Record<string, Rcr>; pulse: number } {
  const { systolic, diastolic, distalPressure = 0, fractions, others = {}, period, recorded } = options;
  const [middle, meanFlow] = [(systolic + diastolic) / 2, manifold.inflow[0].re];
  const times = recorded ? Array.from(recorded.times) : evenPhases(512).map((phase) => phase * period);
  const fixed = Object.entries(others).map(([name, outlet]) => manifold.branch(name, outlet));
  const vessel = mapValues(
    fractions,
    (_, name) => manifold.branch(name, resistanceOutlet({ resistance: 0, distalPressure }))[0],
  );
  const whole = Object.values(fractions).reduce((sum, fraction) => sum + fraction);
  const { min, max } = waveformOf(options.inflow, period);
  // The share at which the proximal resistance alone makes half of the pulse.
  const halfPulse = ((systolic - diastolic) * meanFlow) / (2 * (max - min) * (middle - distalPressure));

  const valuesFor = (mean: number, decay: number): Record<string, Rcr> => {
    const left = fixed.reduce(
      (flow, [{ pressure, impedance }]) => flow - (mean - pressure.re) / impedance.re,
      meanFlow,
    );
    if (!(left > 0))
      throw new HemodynamicsError('At these pressures, the outlets that are not tuned take all the flow.');
    // Like a characteristic impedance, the proximal resistance falls with the square root of the compliance.
    const share = options.proximalShare ?? easing * Math.min(USUAL_PROXIMAL_SHARE, halfPulse * Math.sqrt(2 / decay));
    return mapValues(fractions, (fraction, name) => {
      const resistance = (mean - vessel[name].pressure.re) / ((left * fraction) / whole) - vessel[name].impedance.re;
      if (!(resistance > 0)) {
        throw new HemodynamicsError(
          `The vessel alone resists more than "${name}" may, for its share of the flow at these pressures. ` +
            'Lower its share, or raise the pressures.',
        );
      }
      const distal = (1 - share) * resistance;
      return { proximal: share * resistance, distal, capacitance: (decay * period) / distal, distalPressure };
    });
  };

  return (decay) => {
    for (let mean = middle, round = 0; ; round++) {
      const values = valuesFor(mean, decay);
      const branches = Object.entries(values).map(([name, rcr]) => manifold.branch(name, rcrOutlet(rcr)));
      const range = rangeOf(times.map(signalOf({ period, amplitudes: manifold.pressure([...branches, ...fixed]) })));
      const factor = (middle - distalPressure) / ((range.min + range.max) / 2 - distalPressure);
      if (!(Math.abs(factor - 1) > 1e-7) || round === 50) return { values, pulse: range.max - range.min };
      mean = distalPressure + factor * (mean - distalPressure);
    }
  };
}

/**
 * RCR values that give a systolic and a diastolic pressure at the inlet, and a split of the mean flow. All tuned outlets
 * get one time constant. To allow for the vessel's own inertia and resistance, tune again with each cycle that was
 * simulated as `recorded`, and go on from the new values and states.
 */
export function tuneRcr(options: TuningOptions): Tuning {
  checkTargets(options);
  const { fractions, others = {} } = options;
  const manifold = new Manifold(options, Object.keys({ ...fractions, ...others }));
  if (!(manifold.inflow[0].re > 0)) throw new HemodynamicsError('Outlets can only be tuned to a positive mean inflow.');
  let best = { values: {} as Record<string, Rcr>, excess: Infinity };
  for (const easing of options.proximalShare === undefined ? EASINGS : [1]) {
    const centered = centring(options, manifold, easing);
    const { decay, excess } = closestDecay((decay) => centered(decay).pulse / (options.systolic - options.diastolic));
    if (excess < best.excess) best = { values: centered(decay).values, excess };
    if (excess <= 1) break;
  }
  if (best.excess > 1 && !options.recorded) {
    const remedy = options.proximalShare === undefined ? 'check the inflow and its unit' : 'lower "proximalShare"';
    throw new HemodynamicsError(
      `Whatever the compliance, the pulse pressure is at least ${shown(100 * best.excess)}% of what is asked for. ` +
        `Move the two targets apart, or ${remedy}.`,
    );
  }
  return { ...best, circulation: manifold.solve({ ...mapValues(best.values, rcrOutlet), ...others }) };
}

/** The time constant at which the pulse's excess is 1, or else the one at which it is least. */
function closestDecay(excessAt: (decay: number) => number): { decay: number; excess: number } {
  // More compliance narrows the pulse, until inertia widens it again. The root that is wanted lies before that turn.
  let low = 1;
  while (!(excessAt(low) > 1 && excessAt(low) >= excessAt(1.5 * low))) {
    if ((low /= 1.5) > FASTEST) continue;
    throw new HemodynamicsError(
      `Even without compliance, this inflow gives only ${shown(100 * excessAt(FASTEST))}% of the pulse pressure that ` +
        'is asked for. Bring the two targets closer, or use an inflow that pulsates more.',
    );
  }
  let closest = { decay: low, excess: Infinity };
  for (let decay = low; closest.excess > 1; decay *= 1.08) {
    const excess = excessAt(decay);
    if (decay > SLOWEST || excess > 1.2 * closest.excess) return closest;
    if (excess < closest.excess) closest = { decay, excess };
    if (excess > 1) low = decay;
  }
  while (closest.decay - low > 1e-6 * low) {
    const decay = (low + closest.decay) / 2;
    const excess = excessAt(decay);
    if (excess > 1) low = decay;
    else closest = { decay, excess };
  }
  return closest;
}
