import { HemodynamicsError } from '../hemodynamics-error.js';
import { complex, minus, modulus, times, type Complex } from '../waveforms/complex.js';
import { checkSamples, sampledAmplitudes } from '../waveforms/polyline.js';
import { HARMONICS, type Load } from './impedance.js';

/** What a simulation gave after each step of one cycle, which need not have been periodic. */
export interface RecordedCycle {
  /** They span less than the period: the step that ends the cycle before is left out. */
  readonly times: ArrayLike<number>;
  readonly inletPressure: ArrayLike<number>;
  readonly outlets: Readonly<
    Record<string, { readonly flow: ArrayLike<number>; readonly pressure: ArrayLike<number> }>
  >;
}

function amplitudesOver({ times }: RecordedCycle, period: number, values: ArrayLike<number>): Complex[] {
  const samples = { times: [...Array.from(times), times[0] + period], values: [...Array.from(values), values[0]] };
  checkSamples(samples);
  const amplitudes = sampledAmplitudes(samples, HARMONICS);
  return Array.from({ length: HARMONICS + 1 }, (_, k) => amplitudes[k] ?? complex(0));
}

/** The harmonics that an inertance is fitted to. They carry most of a pulse, and time steps resolve them. */
const FITTED = [1, 2, 3, 4];

/**
 * The pressure drop from the inlet to an outlet, for each harmonic. At the recorded flow it is the recorded drop,
 * whatever its cause; it follows a change of flow like the resistance and inertance that fit the record best.
 */
export function vesselLosses(cycle: RecordedCycle, outlet: string, period: number): Load[] {
  if (!Object.hasOwn(cycle.outlets, outlet)) throw new HemodynamicsError(`The cycle has no record of "${outlet}".`);
  const { flow, pressure } = cycle.outlets[outlet];
  const drops = Array.from(pressure, (value, k) => cycle.inletPressure[k] - value);
  const [Q, drop] = [amplitudesOver(cycle, period, flow), amplitudesOver(cycle, period, drops)];
  const rate = (k: number): Complex => times(complex(0, (2 * Math.PI * k) / period), Q[k]);
  const fit = (modes: number[], cause: (k: number) => Complex): number => {
    const overlap = modes.reduce((sum, k) => sum + cause(k).re * drop[k].re + cause(k).im * drop[k].im, 0);
    return overlap > 0 ? overlap / modes.reduce((sum, k) => sum + modulus(cause(k)) ** 2, 0) : 0;
  };
  const [resistance, inertance] = [fit([0, ...FITTED], (k) => Q[k]), fit(FITTED, rate)];
  return Q.map((amplitude, k) => {
    const impedance = complex(resistance, (2 * Math.PI * k * inertance) / period);
    return { impedance, pressure: minus(drop[k], times(impedance, amplitude)) };
  });
}
