import { complex, minus, over, plus, times, type Complex } from '../waveforms/complex.js';
import { harmonicsOf, signalOf, type Harmonics, type Signal } from '../waveforms/harmonics.js';
import type { Ladder, Pressure } from './circuit.js';

/** How many harmonics the periodic models keep. */
export const HARMONICS = 128;

/** For one harmonic, P = pressure + impedance Q. */
export interface Load {
  readonly pressure: Complex;
  readonly impedance: Complex;
}

const pressureOn = ({ pressure, impedance }: Load, flow: Complex): Complex => plus(pressure, times(impedance, flow));

/** The amplitudes of a given pressure, for a fixed period. */
export type Spectra = (pressure: Pressure, k: number) => Complex;

/** Analyses each function once, however often it is asked for. */
export function spectra(period: number): Spectra {
  const known = new Map<Signal, Harmonics>();
  return (pressure, k) => {
    if (typeof pressure === 'number') return complex(k === 0 ? pressure : 0);
    const harmonics = known.get(pressure) ?? harmonicsOf(pressure, period, HARMONICS);
    known.set(pressure, harmonics);
    return harmonics.amplitudes[k];
  };
}

export interface HarmonicResponse extends Load {
  state(flow: Complex): Complex[];
}

/** A ladder's response to each harmonic: the fold of a time step, with i omega as the derivative. */
export function harmonicResponses(ladder: Ladder, period: number, amplitude: Spectra): HarmonicResponse[] {
  return Array.from({ length: HARMONICS + 1 }, (_, k) => {
    let load: Load = { pressure: amplitude(ladder.distalPressure, k), impedance: complex(0) };
    const folded = ladder.compartments.toReversed().map((compartment) => {
      const admittance = complex(0, (2 * Math.PI * k * compartment.capacitance) / period);
      const surrounding = amplitude(compartment.surrounding, k);
      const drain = plus(load.impedance, complex(compartment.resistance));
      const lag = times(drain, admittance);
      const damping = plus(complex(1), lag);
      load = { pressure: over(plus(load.pressure, times(lag, surrounding)), damping), impedance: over(drain, damping) };
      return { ...load, surrounding, admittance };
    });
    const state = (flow: Complex): Complex[] =>
      folded.toReversed().map((node) => {
        const transmural = minus(pressureOn(node, flow), node.surrounding);
        flow = minus(flow, times(node.admittance, transmural));
        return transmural;
      });
    return { pressure: load.pressure, impedance: plus(load.impedance, complex(ladder.proximal)), state };
  });
}

/** A lumped model's state at any time. */
export type StateHistory = (time: number) => Float64Array;

export function stateHistory(responses: readonly HarmonicResponse[], { period, amplitudes }: Harmonics): StateHistory {
  const states = responses.map((response, k) => response.state(amplitudes[k]));
  const signals = states[0].map((_, i) => signalOf({ period, amplitudes: states.map((state) => state[i]) }));
  return (time) => Float64Array.from(signals, (signal) => signal(time));
}

/** The state that an outlet settles into under a periodic flow. */
export function periodicState(outlet: Ladder, flow: Signal, period: number): StateHistory {
  return stateHistory(harmonicResponses(outlet, period, spectra(period)), harmonicsOf(flow, period, HARMONICS));
}
