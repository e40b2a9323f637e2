import { checkPositive, HemodynamicsError } from '../hemodynamics-error.js';
import { complex, plus, polar, scaled, times, type Complex } from './complex.js';

/** A quantity that varies in time. */
export type Signal = (time: number) => number;

/** The function Re sum_k amplitudes[k] exp(2 pi i k t / period). The first amplitude is its mean. */
export interface Harmonics {
  readonly period: number;
  readonly amplitudes: readonly Complex[];
}

export function signalOf({ period, amplitudes }: Harmonics): Signal {
  return (time) => {
    const turn = polar(1, (2 * Math.PI * time) / period);
    let [re, im] = [0, 0];
    for (let k = amplitudes.length - 1; k >= 0; k--) {
      const next = re * turn.re - im * turn.im + amplitudes[k].re;
      im = re * turn.im + im * turn.re + amplitudes[k].im;
      re = next;
    }
    return re;
  };
}

/** sum_j weights[j] exp(-2 pi i k phases[j]), for k from 0 to `count`. */
export function fourierSums(phases: readonly number[], weights: readonly number[], count: number): Complex[] {
  const sums = new Array<Complex>(count + 1).fill(complex(0));
  phases.forEach((phase, j) => {
    const turn = polar(1, -2 * Math.PI * phase);
    for (let k = 0, term = complex(weights[j]); k <= count; k++, term = times(term, turn))
      sums[k] = plus(sums[k], term);
  });
  return sums;
}

/** `count` phases from 0 up to, but without, 1. */
export const evenPhases = (count: number): number[] => Array.from({ length: count }, (_, j) => j / count);

/** The mean and the first `count` harmonics of any periodic function. */
export function harmonicsOf(signal: Signal, period: number, count: number): Harmonics {
  checkPositive({ period });
  const phases = evenPhases(Math.max(2048, 16 * count));
  const weights = phases.map((phase) => signal(phase * period) / phases.length);
  const bad = weights.findIndex((weight) => !Number.isFinite(weight));
  if (bad >= 0) throw new HemodynamicsError(`The waveform is not a finite number at t = ${phases[bad] * period}.`);
  return { period, amplitudes: fourierSums(phases, weights, count).map((sum, k) => scaled(k === 0 ? 1 : 2, sum)) };
}

export function rangeOf(values: readonly number[]): { min: number; max: number } {
  return { min: values.reduce((a, b) => Math.min(a, b)), max: values.reduce((a, b) => Math.max(a, b)) };
}
