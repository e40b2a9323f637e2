import type { NoticeListener, NoticeOptions } from '@oseen/geometry';
import { shown } from '@oseen/geometry/internal';
import { checkPositive, HemodynamicsError } from '../hemodynamics-error.js';
import { evenPhases, rangeOf, signalOf, type Signal } from './harmonics.js';
import { checkSamples, polyline, sampledAmplitudes, timeAverage, type Samples } from './polyline.js';

/** A periodic function of time. */
export interface Waveform {
  readonly at: Signal;
  readonly period: number;
  readonly mean: number;
  readonly min: number;
  readonly max: number;
}

/** The options of `periodicWaveform`. */
export interface WaveformOptions extends NoticeOptions {
  /** Linear by default. */
  readonly interpolation?: 'linear' | 'fourier';
  /** The Fourier modes to keep, with the mean: at most 257, and by default as many as the samples determine. */
  readonly modes?: number;
  /** Multiplies the values so that they have this mean. */
  readonly mean?: number;
  /** Stretches time so that the samples span this period. */
  readonly period?: number;
}

const MAX_MODES = 257;

/** The mean, extrema and period of any periodic function. */
export function waveformOf(at: Signal, period: number): Waveform {
  checkPositive({ period });
  const values = evenPhases(8192).map((phase) => at(phase * period));
  return { at, period, mean: values.reduce((sum, value) => sum + value) / values.length, ...rangeOf(values) };
}

/** Gives both ends the one value that keeps the mean, since a jump in flow would be a spike in pressure. */
function closed({ times, values }: Samples, onNotice?: NoticeListener): number[] {
  const n = times.length - 1;
  const [first, last] = [times[1] - times[0], times[n] - times[n - 1]];
  const end = values[0] + ((values[n] - values[0]) * last) / (first + last);
  const all = Array.from(values);
  const { min, max } = rangeOf(all);
  if (Math.abs(values[n] - values[0]) > 0.01 * (max - min)) {
    onNotice?.(
      `The waveform starts at ${shown(values[0])} and ends at ${shown(values[n])}. ` +
        `Both ends were set to ${shown(end)}, so that it repeats without a jump.`,
    );
  }
  return all.with(0, end).with(n, end);
}

function factorFor(mean: number, samples: Samples): number {
  const own = timeAverage(samples);
  const size = timeAverage({ times: samples.times, values: Array.from(samples.values, Math.abs) });
  if (Math.abs(own) > 1e-6 * size) return mean / own;
  throw new HemodynamicsError(`The waveform's mean is zero, so no factor makes it ${mean}. Leave the mean out.`);
}

/** Repeats samples for ever. The first one is at t = 0, and the last one ends the period. */
export function periodicWaveform(samples: Samples, options: WaveformOptions = {}): Waveform {
  checkSamples(samples);
  const [start, span] = [samples.times[0], samples.times[samples.times.length - 1] - samples.times[0]];
  const { period = span, modes = Math.min(MAX_MODES, (samples.times.length + 1) >> 1), onNotice } = options;
  checkPositive({ period });
  if (start !== 0) onNotice?.(`The waveform's first sample, at ${shown(start)}, was taken as t = 0.`);
  const factor = options.mean === undefined ? 1 : factorFor(options.mean, samples);
  const cycle = {
    times: Array.from(samples.times, (time) => (time - start) * (period / span)),
    values: closed(samples, onNotice).map((value) => factor * value),
  };
  if (options.interpolation === 'fourier') {
    if (!(Number.isInteger(modes) && modes >= 1 && modes <= MAX_MODES)) {
      throw new HemodynamicsError(`"modes" must be a whole number from 1 to ${MAX_MODES}, not ${modes}.`);
    }
    return waveformOf(signalOf({ period, amplitudes: sampledAmplitudes(cycle, modes - 1) }), period);
  }
  const line = polyline(cycle);
  const at: Signal = (time) => line(time - period * Math.floor(time / period));
  return { at, period, mean: timeAverage(cycle), ...rangeOf(cycle.values) };
}
